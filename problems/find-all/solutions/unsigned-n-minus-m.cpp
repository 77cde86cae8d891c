// Wrong: n - m wraps round when m > n, and the search runs off the text.

#include <cstddef>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    std::size_t n = text.size(), m = pattern.size();

    std::vector<int> positions;
    for (std::size_t shift = 0; shift <= n - m; shift++) {
        std::size_t j = 0;
        while (j < m && text.at(shift + j) == pattern.at(j)) j++;
        if (j == m) positions.push_back(shift);
    }

    std::cout << positions.size() << std::endl;
    for (int position : positions) std::cout << position << " ";
    std::cout << std::endl;
}
