// Prefix hashes modulo the prime 2^61 - 1.

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 3000000 };

static char string[MAX_LENGTH + 1];
static uint64_t prefixes[MAX_LENGTH + 1], powers[MAX_LENGTH + 1];
static const uint64_t MODULUS = (1ULL << 61) - 1, BASE = 987654321987654323;

// 2^61 is 1 modulo 2^61 - 1, so the high bits of a product are added to the low ones.
static uint64_t multiply(uint64_t a, uint64_t b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    uint64_t sum = (uint64_t)(product >> 61) + (uint64_t)(product & MODULUS);
    return sum >= MODULUS ? sum - MODULUS : sum;
}

static uint64_t hash(int start, int length) {
    uint64_t before = multiply(prefixes[start], powers[length]);
    return (prefixes[start + length] + MODULUS - before) % MODULUS;
}

int main(void) {
    int q;
    if (scanf("%3000000s %d", string, &q) != 2) return 1;
    int n = strlen(string);

    powers[0] = 1;
    for (int k = 0; k < n; k++) {
        prefixes[k + 1] = (multiply(prefixes[k], BASE) + string[k]) % MODULUS;
        powers[k + 1] = multiply(powers[k], BASE);
    }

    while (q--) {
        int i, j, length;
        if (scanf("%d %d %d", &i, &j, &length) != 3) return 1;
        puts(hash(i, length) == hash(j, length) ? "yes" : "no");
    }
}
