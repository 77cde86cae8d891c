// Wrong: only one shift in m gets as far as the last character.

#include <stdio.h>

int main(void) {
    int n, m;
    if (scanf("%d %d", &n, &m) != 2) return 1;

    for (int i = 0; i < n; i++) putchar(i % m < m - 1 ? 'a' : 'c');
    putchar('\n');
    for (int j = 0; j < m; j++) putchar(j < m - 1 ? 'a' : 'b');
    putchar('\n');
}
