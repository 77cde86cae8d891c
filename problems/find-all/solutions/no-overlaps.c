// Wrong: starts afresh after a match, and so misses those that overlap it.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH], positions[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }

    int count = 0;
    for (int i = 0, j = 0; i < n; i++) {
        while (j > 0 && text[i] != pattern[j]) j = failure[j - 1];
        if (text[i] == pattern[j]) j++;
        if (j == m) {
            positions[count++] = i - m + 1;
            j = 0;
        }
    }

    printf("%d\n", count);
    for (int k = 0; k < count; k++) printf("%d ", positions[k]);
    printf("\n");
}
