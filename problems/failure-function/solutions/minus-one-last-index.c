// Wrong: prints the last index of each border, -1 for none, in place of its
// length.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s", pattern) != 1) return 1;
    int m = strlen(pattern);

    failure[0] = -1;
    for (int j = 1, last = -1; j < m; j++) {
        while (last >= 0 && pattern[j] != pattern[last + 1]) last = failure[last];
        if (pattern[j] == pattern[last + 1]) last++;
        failure[j] = last;
    }

    for (int j = 0; j < m; j++) printf("%d ", failure[j]);
    printf("\n");
}
