#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

class Matcher {
public:
    explicit Matcher(const std::string& needle) : needle_(needle), link_(needle.size() + 1, 0) {
        for (size_t i = 1; i < needle_.size(); ++i) link_[i + 1] = advance(link_[i], needle_[i]);
    }

    size_t advance(size_t state, char c) const {
        while (state != 0 && (state == needle_.size() || needle_[state] != c)) state = link_[state];
        return needle_[state] == c ? state + 1 : 0;
    }

    bool accepts(size_t state) const { return state == needle_.size(); }

private:
    std::string needle_;
    std::vector<size_t> link_;
};

int main() {
    std::string haystack, needle;
    std::cin >> haystack >> needle;
    const Matcher matcher(needle);
    std::string line;
    size_t state = 0, seen = 0, total = 0;
    for (char c : haystack) {
        state = matcher.advance(state, c);
        ++seen;
        if (!matcher.accepts(state)) continue;
        if (total++) line += ' ';
        line += std::to_string(seen - needle.size());
    }
    std::printf("%zu\n%s\n", total, line.c_str());
}
