// Builds the table, and then searches without it.

#include <string.h>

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
    for (int shift = 0; shift + m <= n; shift++) {
        if (memcmp(text + shift, pattern, m) == 0) positions[count++] = shift;
    }
    return count;
}
