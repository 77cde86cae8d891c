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

    const int m = pattern.length();
    std::vector<int> lps(m);
    int len = 0;
    for (int i = 1; i < m; i++) {
        while (len > 0 && pattern[len] != pattern[i]) {
            len = lps[len - 1];
        }
        if (pattern[len] == pattern[i]) {
            len++;
        }
        lps[i] = len;
    }

    std::vector<int> matches;
    int matched = 0;
    for (int i = 0; i < (int)text.length(); i++) {
        while (matched > 0 && pattern[matched] != text[i]) {
            matched = lps[matched - 1];
        }
        if (pattern[matched] == text[i]) {
            matched++;
        }
        if (matched == m) {
            matches.push_back(i - m + 1);
            matched = lps[m - 1];
        }
    }

    std::cout << matches.size() << "\n";
    for (size_t i = 0; i < matches.size(); i++) {
        if (i) std::cout << " ";
        std::cout << matches[i];
    }
    std::cout << "\n";
}
