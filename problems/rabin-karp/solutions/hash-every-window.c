// Too slow: hashes each window from its first character.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);
    long long b, q;
    if (scanf("%lld %lld", &b, &q) != 2) return 1;

    long long wanted = 0;
    for (int j = 0; j < m; j++) wanted = (wanted * b + pattern[j]) % q;

    int position = -1, spurious = 0;
    for (int shift = 0; shift <= n - m && position < 0; shift++) {
        long long window = 0;
        for (int j = 0; j < m; j++) window = (window * b + text[shift + j]) % q;
        if (window != wanted) continue;
        if (memcmp(text + shift, pattern, m) == 0) position = shift;
        else spurious++;
    }
    printf("%lld %d %d\n", wanted, position, spurious);
}
