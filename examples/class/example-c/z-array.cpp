// Crashes: the loop does not stop at the end of the string.
#include <iostream>
#include <string>

int main() {
    std::string s;
    std::cin >> s;
    for (size_t i = 0; i < s.size(); i++) {
        size_t length = 0;
        while (s.at(length) == s.at(i + length)) length++;
        std::cout << length << ' ';
    }
}
