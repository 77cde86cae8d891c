// Find all occurrences. Read the statement with: judge show find-all
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *text;
    scanf("%ms", &text); // %ms allocates as much as the word needs
    char *pattern;
    scanf("%ms", &pattern); // %ms allocates as much as the word needs

    size_t tlen = strlen(text), plen = strlen(pattern);
    size_t *border = calloc(plen, sizeof *border);
    for (size_t q = 1; q < plen; q++) {
        size_t k = border[q - 1];
        while (k > 0 && pattern[k] != pattern[q]) k = border[k - 1];
        border[q] = k + (pattern[k] == pattern[q]);
    }

    char *starts = calloc(tlen, 1);
    size_t matches = 0, q = 0;
    for (size_t i = 0; i < tlen; i++) {
        while (q > 0 && pattern[q] != text[i]) q = border[q - 1];
        if (pattern[q] == text[i]) q++;
        if (q == plen) {
            starts[i + 1 - plen] = 1;
            matches++;
        }
    }

    printf("%zu\n", matches);
    for (size_t i = 0; i < tlen; i++)
        if (starts[i]) printf("%zu ", i);
    printf("\n");
    free(starts);
    free(border);

    return 0;
}
