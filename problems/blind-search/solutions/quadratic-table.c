// Wrong: searches with KMP, but tries every length for each border.

#include <stdio.h>
#include <stdlib.h>

enum { MAX_LENGTH = 2000 };

static int failure[MAX_LENGTH];

static int ask(char string, int i, int j) {
    printf("%c %d %d\n", string, i, j);
    fflush(stdout);
    int reply;
    if (scanf("%d", &reply) != 1) exit(0);
    return reply;
}

int main(void) {
    int n, m;
    if (scanf("%d %d", &n, &m) != 2) return 1;

    for (int j = 1; j < m; j++) {
        for (int length = j; length > 0 && failure[j] == 0; length--) {
            int k = 0;
            while (k < length && ask('P', j + 1 - length + k, k)) k++;
            if (k == length) failure[j] = length;
        }
    }

    int position = -1;
    for (int i = 0, j = 0; i < n && position < 0; i++) {
        while (j > 0 && !ask('T', i, j)) j = failure[j - 1];
        if (ask('T', i, j)) j++;
        if (j == m) position = i - m + 1;
    }
    printf("! %d\n", position);
}
