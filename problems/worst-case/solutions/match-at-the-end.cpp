// A match costs m comparisons too, so the last shift may be one.

#include <iostream>
#include <string>

int main() {
    int n, m;
    std::cin >> n >> m;
    std::cout << std::string(n - 1, 'x') << "y\n" << std::string(m - 1, 'x') << "y\n";
}
