// Wrong: finds the right position, but with too many questions.

#include <stdio.h>
#include <stdlib.h>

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

    int position = -1;
    for (int shift = 0; shift <= n - m && position < 0; shift++) {
        int j = 0;
        while (j < m && ask('T', shift + j, j)) j++;
        if (j == m) position = shift;
    }
    printf("! %d\n", position);
}
