// Too slow: matches every suffix from scratch, though a block at a time.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000, BLOCK = 1024 };

static char s[MAX_LENGTH + 1];
static int z[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s", s) != 1) return 1;
    int n = strlen(s);

    z[0] = n;
    for (int i = 1; i < n; i++) {
        int length = 0;
        while (i + length + BLOCK <= n && memcmp(s + length, s + i + length, BLOCK) == 0) {
            length += BLOCK;
        }
        while (i + length < n && s[length] == s[i + length]) length++;
        z[i] = length;
    }

    for (int i = 0; i < n; i++) printf("%d ", z[i]);
    printf("\n");
}
