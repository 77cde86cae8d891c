// Too slow: strrchr reads the whole pattern, many bytes at a time.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char characters[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

int main(void) {
    if (scanf("%1000000s %1000000s", characters, pattern) != 2) return 1;
    int count = strlen(characters);

    for (int k = 0; k < count; k++) {
        const char *found = strrchr(pattern, characters[k]);
        printf("%d ", found ? (int)(found - pattern) : -1);
    }
    printf("\n");
}
