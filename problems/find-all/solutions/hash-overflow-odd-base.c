// Wrong: trusts a hash modulo 2^64. For every odd base, the first 1024 letters of
// the Thue-Morse string collide with their complement.

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000, BASE = 1000003 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];
static int positions[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    uint64_t wanted = 0, window = 0, power = 1;
    for (int j = 0; j < m; j++) {
        wanted = wanted * BASE + pattern[j];
        power *= BASE;
    }

    int count = 0;
    for (int i = 0; i < n; i++) {
        window = window * BASE + text[i];
        if (i >= m) window -= power * text[i - m];
        if (i >= m - 1 && window == wanted) positions[count++] = i - m + 1;
    }

    printf("%d\n", count);
    for (int k = 0; k < count; k++) printf("%d ", positions[k]);
    printf("\n");
}
