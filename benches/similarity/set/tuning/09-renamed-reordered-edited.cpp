#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::ios::sync_with_stdio(false);
    std::cin.tie(nullptr);

    std::string text;
    std::cin >> text;
    std::string pattern;
    std::cin >> pattern;

    std::vector<int> occ;

    std::vector<int> pre(pattern.size());
    pre[0] = 0;
    int y = 0;
    int x = 1;
    while (x < pattern.size()) {
        if (pattern[x] == pattern[y]) {
            pre[x] = y + 1;
            x += 1;
            y++;
        } else if (y != 0) {
            y = pre[y - 1];
        } else {
            pre[x] = 0;
            x += 1;
        }
    }

    x = 0;
    y = 0;
    while (x < text.size()) {
        if (text[x] == pattern[y]) {
            if (y == pattern.size() - 1) {
                occ.push_back(x - y);
                y = pre[y];
            } else {
                y++;
            }
            x += 1;
        } else if (y != 0) {
            y = pre[y - 1];
        } else {
            x += 1;
        }
    }

    std::cout << occ.size() << "\n";
    for (int t = 0; t < occ.size(); t++) {
        std::cout << occ[t] << " ";
    }
    std::cout << "\n";
}
