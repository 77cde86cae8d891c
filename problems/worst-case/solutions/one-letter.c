// Wrong: the search ends at shift 0, with a match.

#include <stdio.h>

int main(void) {
    int n, m;
    if (scanf("%d %d", &n, &m) != 2) return 1;

    for (int i = 0; i < n; i++) putchar('a');
    putchar('\n');
    for (int j = 0; j < m; j++) putchar('a');
    putchar('\n');
}
