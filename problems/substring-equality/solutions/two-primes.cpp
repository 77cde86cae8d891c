// Two hashes with moduli near 10^9, whose products fit in 64 bits.

#include <cstddef>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

template <std::uint64_t MODULUS, std::uint64_t BASE> struct Hashes {
    std::vector<std::uint32_t> prefixes, powers;

    explicit Hashes(const std::string &string)
        : prefixes(string.size() + 1, 0), powers(string.size() + 1, 1) {
        for (std::size_t k = 0; k < string.size(); k++) {
            prefixes[k + 1] = (prefixes[k] * BASE + string[k]) % MODULUS;
            powers[k + 1] = powers[k] * BASE % MODULUS;
        }
    }

    std::uint64_t of(int start, int length) const {
        std::uint64_t before = std::uint64_t{prefixes[start]} * powers[length] % MODULUS;
        return (prefixes[start + length] + MODULUS - before) % MODULUS;
    }
};

int main() {
    std::ios::sync_with_stdio(false);
    std::cin.tie(nullptr);

    std::string string;
    int q;
    std::cin >> string >> q;
    Hashes<1000000007, 911382323> first(string);
    Hashes<998244353, 972663749> second(string);

    while (q--) {
        int i, j, length;
        std::cin >> i >> j >> length;
        bool equal = first.of(i, length) == first.of(j, length) &&
                     second.of(i, length) == second.of(j, length);
        std::cout << (equal ? "yes\n" : "no\n");
    }
}
