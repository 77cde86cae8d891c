// Find all occurrences. Read the statement with: judge show find-all
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *text;
    scanf("%ms", &text); // %ms allocates as much as the word needs
    char *pattern;
    scanf("%ms", &pattern); // %ms allocates as much as the word needs

    static int pi[1000001];
    static int ans[1000001];
    int cnt = 0;
    int m = strlen(pattern);

    int k = 0;
    for (int i = 1; pattern[i]; i++) {
        while (k > 0 && pattern[i] != pattern[k]) k = pi[k - 1];
        if (pattern[i] == pattern[k]) k++;
        pi[i] = k;
    }

    k = 0;
    for (int i = 0; text[i]; i++) {
        while (k > 0 && text[i] != pattern[k]) k = pi[k - 1];
        if (text[i] == pattern[k]) k++;
        if (k == m) {
            ans[cnt] = i - m + 1;
            cnt++;
            k = pi[k - 1];
        }
    }

    printf("%d\n", cnt);
    for (int i = 0; i < cnt; i++) {
        printf("%d ", ans[i]);
    }
    printf("\n");

    return 0;
}
