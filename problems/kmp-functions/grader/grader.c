// Reads the input, calls the two functions, and prints what they give.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kmp.h"

// Each array is no larger than it must be, so that a step outside it can be traced.
static char *read_word(void) {
    static char word[1000001];
    if (scanf("%1000000s", word) != 1) exit(1);
    return strdup(word);
}

// An entry that is never set shows as -1.
static int *new_numbers(int count) {
    return memset(malloc(count * sizeof(int)), -1, count * sizeof(int));
}

static void print_line(const int *numbers, int count) {
    for (int k = 0; k < count; k++) printf(k == 0 ? "%d" : " %d", numbers[k]);
    printf("\n");
}

int main(void) {
    char *text = read_word(), *pattern = read_word();
    int n = strlen(text), m = strlen(pattern);
    int *failure = new_numbers(m), *positions = new_numbers(n);

    failure_function(pattern, m, failure);
    print_line(failure, m);

    int count = kmp_search(text, n, pattern, m, failure, positions);
    printf("%d\n", count);
    print_line(positions, count < n ? count : n);

    free(text);
    free(pattern);
    free(failure);
    free(positions);
}
