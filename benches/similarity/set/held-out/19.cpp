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

    std::string all = pattern + '$' + text;
    int total = all.size();
    int need = pattern.size();
    std::vector<int> z(total);
    int left = 0, right = 0, count = 0;
    for (int k = 1; k < total; ++k) {
        int len = k < right ? std::min(z[k - left], right - k) : 0;
        while (k + len < total && all[len] == all[k + len]) ++len;
        z[k] = len;
        if (k + len > right) {
            left = k;
            right = k + len;
        }
        if (len == need) ++count;
    }
    std::cout << count << '\n';
    for (int k = need + 1; k < total; ++k) {
        if (z[k] == need) std::cout << k - need - 1 << ' ';
    }
    std::cout << '\n';
}
