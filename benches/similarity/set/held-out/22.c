#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PRIME 2305843009213693951ULL
#define RADIX 1000003

char T[1 << 20], P[1 << 20];
int shifts[1 << 20];

uint64_t mul(uint64_t x, uint64_t y) {
    return (unsigned __int128)x * y % PRIME;
}

uint64_t hash(const char *s, int len) {
    uint64_t h = 0;
    while (len--) h = (mul(h, RADIX) + *s++) % PRIME;
    return h;
}

int main() {
    if (scanf("%s", T) != 1 || scanf("%s", P) != 1) return 1;
    int n = strlen(T), m = strlen(P), found = 0;
    uint64_t top = 1;
    for (int i = 1; i < m; i++) top = mul(top, RADIX);
    uint64_t want = hash(P, m), have = hash(T, m);
    for (int s = 0; s <= n - m; s++) {
        if (have == want) shifts[found++] = s;
        have = (have + PRIME - mul(top, T[s])) % PRIME;
        have = (mul(have, RADIX) + T[s + m]) % PRIME;
    }
    printf("%d\n", found);
    for (int i = 0; i < found; i++) printf("%d%c", shifts[i], i + 1 < found ? ' ' : '\n');
    return 0;
}
