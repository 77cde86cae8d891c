// A map holds only the characters that the pattern has.

#include <iostream>
#include <map>
#include <string>

int main() {
    std::string characters, pattern;
    std::cin >> characters >> pattern;

    std::map<char, int> last;
    int position = 0;
    for (char character : pattern) last[character] = position++;

    for (char character : characters) {
        auto entry = last.find(character);
        std::cout << (entry == last.end() ? -1 : entry->second) << " ";
    }
    std::cout << "\n";
}
