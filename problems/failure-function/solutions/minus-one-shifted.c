// Wrong: prints the table that starts with -1, in which entry j is about
// P[0..j-1].

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s", pattern) != 1) return 1;
    int m = strlen(pattern);

    failure[0] = -1;
    for (int j = 1, border = -1; j < m; j++) {
        while (border >= 0 && pattern[j - 1] != pattern[border]) border = failure[border];
        failure[j] = ++border;
    }

    for (int j = 0; j < m; j++) printf("%d ", failure[j]);
    printf("\n");
}
