// Wrong: n - m wraps round when the word is longer than S, and substr throws.

#include <cstddef>
#include <iostream>
#include <string>

int main() {
    std::string string, word;
    int q;
    std::cin >> string >> q;
    while (q-- && std::cin >> word) {
        std::size_t matched = 0;
        for (char character : string) {
            if (matched < word.size() && character == word[matched]) matched++;
        }
        bool prefix = string.starts_with(word);
        bool suffix = string.substr(string.size() - word.size()) == word;
        bool substring = string.find(word) != std::string::npos;
        bool subsequence = matched == word.size();
        std::cout << prefix << " " << suffix << " " << substring << " " << subsequence << "\n";
    }
}
