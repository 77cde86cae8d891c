// Wrong: this is the worst case of a search that compares from the right.

#include <stdio.h>

int main(void) {
    int n, m;
    if (scanf("%d %d", &n, &m) != 2) return 1;

    for (int i = 0; i < n; i++) putchar('a');
    putchar('\n');
    for (int j = 0; j < m; j++) putchar(j == 0 ? 'b' : 'a');
    putchar('\n');
}
