// The Z algorithm, with cin and cout as they come.

#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

int main() {
    std::string s;
    std::cin >> s;
    int size = s.size();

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

    for (int length : z) std::cout << length << " ";
    std::cout << std::endl;
}
