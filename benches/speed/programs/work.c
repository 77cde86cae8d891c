/* A fixed amount of work, half arithmetic and half memory traffic. */
#include <stdio.h>

static unsigned table[1 << 18];

int main(void) {
    long steps;
    unsigned state = 1;
    if (scanf("%ld", &steps) != 1) return 1;
    while (steps--) {
        state = state * 1664525 + 1013904223;
        table[state >> 14] += state;
    }
    return puts(table[0] == 42 && state == 42 ? "unlikely" : "done") < 0;
}
