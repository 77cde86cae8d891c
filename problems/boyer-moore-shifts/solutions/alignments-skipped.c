// Wrong: prints how many alignments each rule skips.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 2000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

static int agrees(int m, int j, int d) {
    for (int k = j + 1; k < m; k++) {
        if (k >= d && pattern[k - d] != pattern[k]) return 0;
    }
    return 1;
}

int main(void) {
    if (scanf("%2000s %2000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    for (int s = 0; s <= n - m;) {
        int j = m - 1;
        while (j >= 0 && text[s + j] == pattern[j]) j--;
        if (j < 0) {
            printf("%d\n", s);
            return 0;
        }

        int k = j - 1;
        while (k >= 0 && pattern[k] != text[s + j]) k--;
        int bc = j - k;
        int gs = 1;
        while (!agrees(m, j, gs)) gs++;

        printf("%d %d %d\n", s, bc - 1, gs - 1);
        s += bc > gs ? bc : gs;
    }
    printf("-1\n");
}
