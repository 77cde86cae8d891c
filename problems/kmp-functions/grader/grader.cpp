// Reads the input, calls the two functions, and prints what they give.

#include <iostream>

#include "kmp.h"

static void print_line(const std::vector<int> &numbers) {
    for (std::size_t k = 0; k < numbers.size(); k++) std::cout << (k == 0 ? "" : " ") << numbers[k];
    std::cout << '\n';
}

int main() {
    std::ios::sync_with_stdio(false);
    std::string text, pattern;
    std::cin >> text >> pattern;

    std::vector<int> failure = failure_function(pattern);
    print_line(failure);

    std::vector<int> positions = kmp_search(text, pattern, failure);
    std::cout << positions.size() << '\n';
    print_line(positions);
}
