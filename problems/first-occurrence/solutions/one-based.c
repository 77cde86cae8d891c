// Wrong: counts positions from 1.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 2000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

int main(void) {
    if (scanf("%2000s %2000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    int position = -1;
    for (int shift = 0; shift <= n - m; shift++) {
        int j = 0;
        while (j < m && text[shift + j] == pattern[j]) j++;
        if (j == m) {
            position = shift + 1;
            break;
        }
    }
    printf("%d\n", position);
}
