// Wrong: the last shift wraps round when m > n, and the loop runs off the text.

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    std::string s = pattern + "$" + text;
    int n = text.size(), m = pattern.size(), size = s.size();

    std::vector<int> z(size);
    z[0] = size;
    for (int i = 1, left = 0, right = 0; i < size; i++) {
        if (i < right) z[i] = std::min(z[i - left], right - i);
        while (i + z[i] < size && s[z[i]] == s[i + z[i]]) z[i]++;
        if (i + z[i] > right) {
            left = i;
            right = i + z[i];
        }
    }

    std::uint64_t brute_force = 0;
    for (std::size_t shift = 0; shift <= text.size() - pattern.size(); shift++) {
        int matched = z.at(m + 1 + shift);
        brute_force += std::min(matched + 1, m);
        if (matched == m) break;
    }

    std::vector<int> failure(m);
    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }

    int kmp = 0;
    for (int i = 0, j = 0; i < n && j < m; kmp++) {
        if (text[i] == pattern[j]) {
            i++;
            j++;
        } else if (j > 0) {
            j = failure[j - 1];
        } else {
            i++;
        }
    }

    std::cout << brute_force << " " << kmp << std::endl;
}
