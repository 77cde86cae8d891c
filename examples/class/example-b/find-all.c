// Slow: tries every shift, which is enough for the small tests only.
#include <stdio.h>
#include <string.h>

static char text[1000001], pattern[1000001];
static int found[1000000];

int main(void) {
    if (scanf("%s %s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern), count = 0;
    for (int shift = 0; shift + m <= n; shift++) {
        int j = 0;
        while (j < m && text[shift + j] == pattern[j]) j++;
        if (j == m) found[count++] = shift;
    }
    printf("%d\n", count);
    for (int i = 0; i < count; i++) printf("%d ", found[i]);
    printf("\n");
}
