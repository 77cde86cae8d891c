// Too slow: each call of find compares the whole pattern again.

#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;

    std::vector<int> positions;
    auto at = text.find(pattern);
    while (at != std::string::npos) {
        positions.push_back(at);
        at = text.find(pattern, at + 1);
    }

    std::cout << positions.size() << std::endl;
    for (int position : positions) std::cout << position << " ";
    std::cout << std::endl;
}
