#include <stdio.h>
#include <string.h>

#define MAX 1000005

char txt[MAX], pat[MAX];
int lps[MAX], res[MAX];

void computeLPS(int M) {
    int len = 0;
    int i = 1;
    lps[0] = 0;
    while (i < M) {
        if (pat[i] == pat[len]) {
            len++;
            lps[i] = len;
            i++;
        } else if (len != 0) {
            len = lps[len - 1];
        } else {
            lps[i] = 0;
            i++;
        }
    }
}

int search(int N, int M) {
    int i = 0, j = 0, cnt = 0;
    while (i < N) {
        if (pat[j] == txt[i]) {
            i++;
            j++;
        }
        if (j == M) {
            res[cnt++] = i - j;
            j = lps[j - 1];
        } else if (i < N && pat[j] != txt[i]) {
            if (j != 0)
                j = lps[j - 1];
            else
                i++;
        }
    }
    return cnt;
}

int main() {
    scanf("%s %s", txt, pat);
    computeLPS(strlen(pat));
    int total = search(strlen(txt), strlen(pat));
    printf("%d\n", total);
    for (int i = 0; i < total; i++) printf("%d ", res[i]);
    printf("\n");
    return 0;
}
