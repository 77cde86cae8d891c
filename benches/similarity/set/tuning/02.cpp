// Find all occurrences. Read the statement with: judge show find-all
#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::ios::sync_with_stdio(false);
    std::cin.tie(nullptr);

    std::string text;
    std::cin >> text;
    std::string pattern;
    std::cin >> pattern;

    int n = text.size(), m = pattern.size();
    std::vector<int> fail(m, 0);
    for (int i = 1, k = 0; i < m; ++i) {
        while (k > 0 && pattern[i] != pattern[k]) k = fail[k - 1];
        if (pattern[i] == pattern[k]) ++k;
        fail[i] = k;
    }
    std::vector<int> found;
    for (int i = 0, k = 0; i < n; ++i) {
        while (k > 0 && text[i] != pattern[k]) k = fail[k - 1];
        if (text[i] == pattern[k]) ++k;
        if (k == m) {
            found.push_back(i - m + 1);
            k = fail[k - 1];
        }
    }
    std::cout << found.size() << '\n';
    for (int at : found) std::cout << at << ' ';
    std::cout << '\n';
}
