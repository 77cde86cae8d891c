// Wrong: counts positions from 1.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 2000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

static int min(int a, int b) { return a < b ? a : b; }

int main(void) {
    if (scanf("%2000s %2000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    int last[128];
    for (int c = 0; c < 128; c++) last[c] = -1;
    for (int j = 0; j < m; j++) last[(int)pattern[j]] = j;

    int position = -1, comparisons = 0;
    for (int i = m - 1, j = m - 1; i < n && position < 0;) {
        comparisons++;
        if (text[i] != pattern[j]) {
            i += m - min(j, 1 + last[(int)text[i]]);
            j = m - 1;
        } else if (j > 0) {
            i--;
            j--;
        } else {
            position = i + 1;
        }
    }
    printf("%d %d\n", position, comparisons);
}
