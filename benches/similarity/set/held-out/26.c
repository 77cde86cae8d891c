// Find all occurrences. Read the statement with: judge show find-all
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *text;
    scanf("%ms", &text); // %ms allocates as much as the word needs
    char *pattern;
    scanf("%ms", &pattern); // %ms allocates as much as the word needs

    int textLength = strlen(text);
    int patternLength = strlen(pattern);
    int *results = (int *)malloc(textLength * sizeof(int));
    int howMany = 0;
    for (int i = 0; i <= textLength - patternLength; i++) {
        int same = 1;
        for (int j = 0; j < patternLength; j++) {
            if (text[i + j] != pattern[j]) {
                same = 0;
                break;
            }
        }
        if (same == 1) {
            results[howMany] = i;
            howMany++;
        }
    }
    printf("%d\n", howMany);
    for (int i = 0; i < howMany; i++) {
        printf("%d ", results[i]);
    }
    printf("\n");

    return 0;
}
