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

    std::vector<size_t> back(pattern.size() + 1);
    auto feed = [&](size_t state, char next) {
        while (state > 0 && pattern[state] != next) state = back[state];
        return state + (pattern[state] == next ? 1 : 0);
    };
    for (size_t end = 2; end <= pattern.size(); ++end) {
        back[end] = feed(back[end - 1], pattern[end - 1]);
    }

    std::vector<size_t> starts;
    size_t state = 0;
    for (size_t end = 1; end <= text.size(); ++end) {
        state = feed(state, text[end - 1]);
        if (state == pattern.size()) starts.push_back(end - state);
    }

    std::cout << starts.size() << '\n';
    const char* gap = "";
    for (size_t start : starts) {
        std::cout << gap << start;
        gap = " ";
    }
    std::cout << '\n';
}
