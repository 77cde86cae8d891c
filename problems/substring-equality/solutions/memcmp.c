// Too slow: compares the substrings themselves, many bytes at a time.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 3000000 };

static char string[MAX_LENGTH + 1];

int main(void) {
    int q;
    if (scanf("%3000000s %d", string, &q) != 2) return 1;

    while (q--) {
        int i, j, length;
        if (scanf("%d %d %d", &i, &j, &length) != 3) return 1;
        puts(memcmp(string + i, string + j, length) == 0 ? "yes" : "no");
    }
}
