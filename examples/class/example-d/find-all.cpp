// Does not compile: a semicolon is missing.
#include <iostream>
#include <string>

int main() {
    std::string text, pattern
    std::cin >> text >> pattern;
}
