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

    const int plen = pattern.length();
    std::vector<int> pre(plen);
    int k = 0;
    for (int p = 1; p < plen; p++) {
        while (k > 0 && pattern[k] != pattern[p]) {
            k = pre[k - 1];
        }
        if (pattern[k] == pattern[p]) {
            k++;
        }
        pre[p] = k;
    }

    std::vector<int> v;
    int q = 0;
    for (int p = 0; p < (int)text.length(); p++) {
        while (q > 0 && pattern[q] != text[p]) {
            q = pre[q - 1];
        }
        if (pattern[q] == text[p]) {
            q++;
        }
        if (q == plen) {
            v.push_back(p - plen + 1);
            q = pre[plen - 1];
        }
    }

    std::cout << v.size() << "\n";
    for (size_t p = 0; p < v.size(); p++) {
        if (p) std::cout << " ";
        std::cout << v[p];
    }
    std::cout << "\n";
}
