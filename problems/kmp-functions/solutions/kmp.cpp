// Knuth-Morris-Pratt.

#include "kmp.h"

std::vector<int> failure_function(const std::string &pattern) {
    int m = pattern.size();
    std::vector<int> failure(m);
    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }
    return failure;
}

std::vector<int> kmp_search(const std::string &text, const std::string &pattern,
                            const std::vector<int> &failure) {
    int n = text.size(), m = pattern.size();
    std::vector<int> positions;
    for (int i = 0, j = 0; i < n; i++) {
        while (j > 0 && text[i] != pattern[j]) j = failure[j - 1];
        if (text[i] == pattern[j]) j++;
        if (j == m) {
            positions.push_back(i - m + 1);
            j = failure[m - 1];
        }
    }
    return positions;
}
