// Every shift fails on its last comparison.

#include <stdio.h>

int main(void) {
    int n, m;
    if (scanf("%d %d", &n, &m) != 2) return 1;

    for (int i = 0; i < n; i++) putchar('0');
    putchar('\n');
    for (int j = 0; j < m; j++) putchar(j < m - 1 ? '0' : 'Z');
    putchar('\n');
}
