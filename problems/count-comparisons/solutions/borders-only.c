// Needs no Z array. The shifts that match up to text[i] are the prefix that KMP
// has matched there and all its borders, and each goes on to compare text[i + 1].

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];
static int failure[MAX_LENGTH], alive[MAX_LENGTH];

static int advance(int matched, char next) {
    while (matched > 0 && next != pattern[matched]) matched = failure[matched - 1];
    return next == pattern[matched] ? matched + 1 : 0;
}

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    for (int j = 1, border = 0; j < m; j++) {
        while (border > 0 && pattern[j] != pattern[border]) border = failure[border - 1];
        if (pattern[j] == pattern[border]) border++;
        failure[j] = border;
    }

    // Brute force stops at the first match, or else at shift n - m.
    int last_shift = n - m;
    for (int i = 0, j = 0; i < n; i++) {
        j = advance(j, text[i]);
        if (j == m) {
            last_shift = i - m + 1;
            break;
        }
    }

    // alive[j] counts the prefix of length j and its borders, the empty one too.
    alive[0] = 1;
    for (int j = 1; j < m; j++) alive[j] = alive[failure[j - 1]] + 1;

    // `all` follows every shift, and `late` only those that are never tried.
    long long brute_force = 0;
    for (int i = 0, all = 0, late = 0; last_shift >= 0 && i < last_shift + m; i++) {
        brute_force += alive[all];
        all = advance(all, text[i]);
        if (i > last_shift) {
            brute_force -= alive[late];
            late = advance(late, text[i]);
        }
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

    printf("%lld %d\n", brute_force, kmp);
}
