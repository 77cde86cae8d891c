// Wrong: n - m wraps round when m > n, and the search runs off the text.

#include <algorithm>
#include <cstddef>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    std::size_t n = text.size(), m = pattern.size();

    std::vector<int> last(128, -1);
    for (std::size_t j = 0; j < m; j++) last[pattern[j]] = j;

    int comparisons = 0;
    for (std::size_t shift = 0; shift <= n - m;) {
        int j = m - 1;
        for (; j >= 0; j--) {
            comparisons++;
            if (text.at(shift + j) != pattern[j]) break;
        }
        if (j < 0) {
            std::cout << shift << " " << comparisons << "\n";
            return 0;
        }
        shift += std::max(1, j - last[text[shift + j]]);
    }
    std::cout << "-1 " << comparisons << "\n";
}
