// Right: Knuth-Morris-Pratt.
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;

    std::vector<size_t> border(pattern.size()), found;
    for (size_t i = 1, j = 0; i < pattern.size(); i++) {
        while (j > 0 && pattern[i] != pattern[j]) j = border[j - 1];
        if (pattern[i] == pattern[j]) j++;
        border[i] = j;
    }
    for (size_t i = 0, j = 0; i < text.size(); i++) {
        while (j > 0 && text[i] != pattern[j]) j = border[j - 1];
        if (text[i] == pattern[j]) j++;
        if (j == pattern.size()) {
            found.push_back(i + 1 - j);
            j = border[j - 1];
        }
    }

    std::cout << found.size() << '\n';
    for (size_t position : found) std::cout << position << ' ';
    std::cout << '\n';
}
