// The Z algorithm: first on P, then on T with the Z array of P.

#include <algorithm>
#include <iostream>
#include <vector>

static bool ask(char string, int i, int j) {
    std::cout << string << " " << i << " " << j << std::endl;
    int reply = 0;
    std::cin >> reply;
    return reply == 1;
}

// Sets lengths[i], for each i from `first` on, to how much of P matches there.
static void match(char string, int first, std::vector<int> &lengths, const std::vector<int> &z) {
    int size = lengths.size(), m = z.size();
    for (int i = first, left = 0, right = 0; i < size; i++) {
        int k = i < right ? std::min(z[i - left], right - i) : 0;
        if (i + k >= right) {
            while (k < m && i + k < size && ask(string, i + k, k)) k++;
            left = i;
            right = i + k;
        }
        lengths[i] = k;
    }
}

int main() {
    int n, m;
    std::cin >> n >> m;
    std::vector<int> z(m, m), lengths(n);
    match('P', 1, z, z);
    match('T', 0, lengths, z);

    auto found = std::find(lengths.begin(), lengths.end(), m);
    std::cout << "! " << (found == lengths.end() ? -1 : found - lengths.begin()) << std::endl;
}
