/* Prints n numbers on one line, and then one more. */
#include <stdio.h>

int main(void) {
    int n, last;
    if (scanf("%d %d", &n, &last) != 2) return 1;
    for (int i = 0; i < n; i++) printf("%d ", 1000000 + i);
    printf("%d\n", last);
}
