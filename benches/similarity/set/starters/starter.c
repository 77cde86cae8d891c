// Find all occurrences. Read the statement with: judge show find-all
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *text;
    scanf("%ms", &text); // %ms allocates as much as the word needs
    char *pattern;
    scanf("%ms", &pattern); // %ms allocates as much as the word needs

    // Work out the answer, and print it.

    return 0;
}
