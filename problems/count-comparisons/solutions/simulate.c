// Too slow: runs brute force in order to count its comparisons.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }

    long long brute_force = 0;
    for (int shift = 0; shift <= n - m; shift++) {
        int j = 0;
        while (j < m && text[shift + j] == pattern[j]) j++;
        brute_force += j < m ? j + 1 : m;
        if (j == m) break;
    }

    int kmp = 0;
    for (int i = 0, j = 0; i < n && j < m; kmp++) {
        if (text[i] == pattern[j]) {
            i++;
            j++;
        } else if (j > 0) {
            j = failure[j - 1];
        } else {
            i++;
        }
    }

    printf("%lld %d\n", brute_force, kmp);
}
