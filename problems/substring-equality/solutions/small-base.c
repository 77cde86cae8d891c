// Wrong: the base is smaller than the distance between two characters.

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 3000000 };

static char string[MAX_LENGTH + 1];
static uint64_t prefixes[MAX_LENGTH + 1], powers[MAX_LENGTH + 1];
static const uint64_t MODULUS = 1000000007, BASE = 31;

static uint64_t hash(int start, int length) {
    uint64_t before = prefixes[start] * powers[length] % MODULUS;
    return (prefixes[start + length] + MODULUS - before) % MODULUS;
}

int main(void) {
    int q;
    if (scanf("%3000000s %d", string, &q) != 2) return 1;
    int n = strlen(string);

    powers[0] = 1;
    for (int k = 0; k < n; k++) {
        prefixes[k + 1] = (prefixes[k] * BASE + string[k]) % MODULUS;
        powers[k + 1] = powers[k] * BASE % MODULUS;
    }

    while (q--) {
        int i, j, length;
        if (scanf("%d %d %d", &i, &j, &length) != 3) return 1;
        puts(hash(i, length) == hash(j, length) ? "yes" : "no");
    }
}
