// The Z array of P$T, with cin and cout as they come.

#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string text, pattern;
    std::cin >> text >> pattern;
    std::string s = pattern + "$" + text;
    int m = pattern.size(), size = s.size();

    std::vector<int> z(size);
    z[0] = size;
    for (int i = 1, left = 0, right = 0; i < size; i++) {
        if (i < right) z[i] = std::min(z[i - left], right - i);
        while (i + z[i] < size && s[z[i]] == s[i + z[i]]) z[i]++;
        if (i + z[i] > right) {
            left = i;
            right = i + z[i];
        }
    }

    std::vector<int> positions;
    for (int i = m + 1; i < size; i++) {
        if (z[i] == m) positions.push_back(i - m - 1);
    }

    std::cout << positions.size() << std::endl;
    for (int position : positions) std::cout << position << " ";
    std::cout << std::endl;
}
