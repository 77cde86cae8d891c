// Too slow: walks back through the pattern for each character.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char characters[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

int main(void) {
    if (scanf("%1000000s %1000000s", characters, pattern) != 2) return 1;
    int count = strlen(characters), m = strlen(pattern);

    for (int k = 0; k < count; k++) {
        int j = m - 1;
        while (j >= 0 && pattern[j] != characters[k]) j--;
        printf("%d ", j);
    }
    printf("\n");
}
