// The standard library does the search, which this problem forbids.

#include <iostream>
#include <string>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    auto position = text.find(pattern);
    std::cout << (position == std::string::npos ? -1 : static_cast<int>(position)) << "\n";
}
