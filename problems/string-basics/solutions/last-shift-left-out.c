// Wrong: never looks for a substring at the very end.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000 };

static char string[MAX_LENGTH + 1], word[MAX_LENGTH + 1];

int main(void) {
    int q;
    if (scanf("%1000s %d", string, &q) != 2) return 1;
    int n = strlen(string);

    while (q--) {
        if (scanf("%1000s", word) != 1) return 1;
        int m = strlen(word);

        int prefix = m <= n && memcmp(string, word, m) == 0;
        int suffix = m <= n && memcmp(string + n - m, word, m) == 0;
        int substring = 0;
        for (int start = 0; start < n - m; start++) {
            if (memcmp(string + start, word, m) == 0) substring = 1;
        }
        int matched = 0;
        for (int i = 0; i < n; i++) {
            if (matched < m && string[i] == word[matched]) matched++;
        }
        printf("%d %d %d %d\n", prefix, suffix, substring, matched == m);
    }
}
