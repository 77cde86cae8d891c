// Wrong: n - m wraps round when m > n, and the search runs off the text.

#include <cstddef>
#include <iostream>
#include <string>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    std::size_t n = text.size(), m = pattern.size();

    for (std::size_t shift = 0; shift <= n - m; shift++) {
        std::size_t j = 0;
        while (j < m && text.at(shift + j) == pattern.at(j)) j++;
        if (j == m) {
            std::cout << shift << "\n";
            return 0;
        }
    }
    std::cout << "-1\n";
}
