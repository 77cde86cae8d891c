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

    std::vector<std::size_t> positions;
    std::size_t from = text.find(pattern);
    while (from != std::string::npos) {
        positions.push_back(from);
        from = text.find(pattern, from + 1);
    }
    std::cout << positions.size() << "\n";
    for (auto p : positions) std::cout << p << " ";
    std::cout << "\n";
}
