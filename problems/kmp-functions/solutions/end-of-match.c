// Gives the place where each match ends.

#include "kmp.h"

void failure_function(const char *pattern, int m, int *failure) {
    failure[0] = 0;
    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }
}

int kmp_search(const char *text, int n, const char *pattern, int m, const int *failure,
               int *positions) {
    int count = 0;
    for (int i = 0, j = 0; i < n; i++) {
        while (j > 0 && text[i] != pattern[j]) j = failure[j - 1];
        if (text[i] == pattern[j]) j++;
        if (j == m) {
            positions[count++] = i;
            j = failure[m - 1];
        }
    }
    return count;
}
