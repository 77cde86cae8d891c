// The Z algorithm.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char s[MAX_LENGTH + 1];
static int z[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s", s) != 1) return 1;
    int n = strlen(s);

    z[0] = n;
    for (int i = 1, left = 0, right = 0; i < n; i++) {
        if (i < right) z[i] = z[i - left] < right - i ? z[i - left] : right - i;
        while (i + z[i] < n && s[z[i]] == s[i + z[i]]) z[i]++;
        if (i + z[i] > right) {
            left = i;
            right = i + z[i];
        }
    }

    for (int i = 0; i < n; i++) printf("%d ", z[i]);
    printf("\n");
}
