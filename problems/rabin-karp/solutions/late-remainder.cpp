// Wrong: multiplies by b before reducing, which overflows even 64 bits.

#include <cstddef>
#include <iostream>
#include <string>

int main() {
    std::string text, pattern;
    unsigned long long b, q;
    std::cin >> text >> pattern >> b >> q;
    std::size_t n = text.size(), m = pattern.size();

    unsigned long long wanted = 0, window = 0, first_weight = 1;
    for (std::size_t j = 0; j < m; j++) {
        wanted = (wanted * b + pattern[j]) % q;
        if (j < n) window = (window * b + text[j]) % q;
        if (j > 0) first_weight = first_weight * b % q;
    }

    int position = -1, spurious = 0;
    for (std::size_t shift = 0; shift + m <= n; shift++) {
        if (window == wanted) {
            std::size_t j = 0;
            while (j < m && text[shift + j] == pattern[j]) j++;
            if (j == m) {
                position = shift;
                break;
            }
            spurious++;
        }
        window = window + text.at(shift) * (q - first_weight);
        if (shift + m < n) window = (window * b + text[shift + m]) % q;
    }
    std::cout << wanted << " " << position << " " << spurious << "\n";
}
