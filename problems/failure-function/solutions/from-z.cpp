// Derives the borders from the Z array, with cin and cout as they come.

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

    // The longest border that ends at j starts at the first i whose copy reaches j.
    std::cout << 0;
    for (int j = 1, i = 1; j < size; j++) {
        while (i <= j && i + z[i] <= j) i++;
        std::cout << " " << j + 1 - i;
    }
    std::cout << std::endl;
}
