// Too slow: tries few lengths, from F(j-1) + 1 down, but compares each in full.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s", pattern) != 1) return 1;
    int m = strlen(pattern);

    for (int j = 1; j < m; j++) {
        int length = failure[j - 1] + 1;
        while (memcmp(pattern, pattern + j + 1 - length, length) != 0) length--;
        failure[j] = length;
    }

    for (int j = 0; j < m; j++) printf("%d ", failure[j]);
    printf("\n");
}
