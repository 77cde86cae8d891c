// Right: the Z algorithm.
#include <stdio.h>
#include <string.h>

static char s[1000001];
static int z[1000000];

int main(void) {
    if (scanf("%s", s) != 1) return 1;
    int n = strlen(s);
    printf("%d", n);
    for (int i = 1, left = 0, right = 0; i < n; i++) {
        if (i < right) z[i] = z[i - left] < right - i ? z[i - left] : right - i;
        while (i + z[i] < n && s[z[i]] == s[i + z[i]]) z[i]++;
        if (i + z[i] > right) left = i, right = i + z[i];
        printf(" %d", z[i]);
    }
    printf("\n");
}
