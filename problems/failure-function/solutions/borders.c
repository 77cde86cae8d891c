// Falls back through ever shorter borders until one can be extended.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s", pattern) != 1) return 1;
    int m = strlen(pattern);

    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }

    for (int j = 0; j < m; j++) printf("%d ", failure[j]);
    printf("\n");
}
