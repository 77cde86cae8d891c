// Too slow: rolls the hash, but compares every window whatever its hash.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);
    long long b, q;
    if (scanf("%lld %lld", &b, &q) != 2) return 1;

    long long wanted = 0, window = 0, power = 1;
    for (int j = 0; j < m; j++) {
        wanted = (wanted * b + pattern[j]) % q;
        power = power * b % q;
    }

    int position = -1, spurious = 0;
    for (int i = 0; i < n && position < 0; i++) {
        window = (window * b + text[i]) % q;
        if (i >= m) window = (window + q - text[i - m] * power % q) % q;
        if (i < m - 1) continue;
        int shift = i - m + 1;
        if (memcmp(text + shift, pattern, m) == 0) position = shift;
        else if (window == wanted) spurious++;
    }
    printf("%lld %d %d\n", wanted, position, spurious);
}
