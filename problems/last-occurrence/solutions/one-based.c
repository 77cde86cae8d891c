// Wrong: counts positions from 1.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char characters[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

int main(void) {
    if (scanf("%1000000s %1000000s", characters, pattern) != 2) return 1;
    int count = strlen(characters), m = strlen(pattern);

    int last[128];
    for (int c = 0; c < 128; c++) last[c] = -1;
    for (int j = 0; j < m; j++) last[(int)pattern[j]] = j + 1;

    for (int k = 0; k < count; k++) printf("%d ", last[(int)characters[k]]);
    printf("\n");
}
