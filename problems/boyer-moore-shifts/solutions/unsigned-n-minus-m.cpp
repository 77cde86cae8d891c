// Wrong: n - m wraps round when m > n, and the search runs off the text.

#include <algorithm>
#include <cstddef>
#include <iostream>
#include <string>
#include <vector>

// Indexed by the length of the matched suffix.
static std::vector<int> good_suffix_shifts(const std::string &pattern) {
    std::string reversed(pattern.rbegin(), pattern.rend());
    int m = reversed.size();
    std::vector<int> failure(m);
    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && reversed[j] != reversed[border]) border = failure[border - 1];
        if (reversed[j] == reversed[border]) border++;
        failure[j] = border;
    }

    // Sliding by the period always agrees. A border of the reversal is a nearer copy of a suffix.
    std::vector<int> shifts(m, m - failure[m - 1]);
    for (int j = 0; j < m; j++) {
        shifts[failure[j]] = std::min(shifts[failure[j]], j + 1 - failure[j]);
    }
    return shifts;
}

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    std::size_t n = text.size(), m = pattern.size();
    std::vector<int> good_suffix = good_suffix_shifts(pattern);

    for (std::size_t s = 0; s <= n - m;) {
        int j = m - 1;
        while (j >= 0 && text.at(s + j) == pattern[j]) j--;
        if (j < 0) {
            std::cout << s << "\n";
            return 0;
        }
        auto nearest = pattern.rfind(text[s + j], j);
        int bc = nearest == std::string::npos ? j + 1 : j - static_cast<int>(nearest);
        int gs = good_suffix[m - 1 - j];
        std::cout << s << " " << bc << " " << gs << "\n";
        s += std::max(bc, gs);
    }
    std::cout << "-1\n";
}
