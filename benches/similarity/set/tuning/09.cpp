// Find all occurrences. Read the statement with: judge show find-all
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

    // failure function, as in the slides
    std::vector<int> F(pattern.length());
    F[0] = 0;
    int i = 1;
    int j = 0;
    while (i < pattern.length()) {
        if (pattern[i] == pattern[j]) {
            F[i] = j + 1;
            i++;
            j++;
        } else if (j > 0) {
            j = F[j - 1];
        } else {
            F[i] = 0;
            i++;
        }
    }

    std::vector<int> answer;
    i = 0;
    j = 0;
    while (i < text.length()) {
        if (text[i] == pattern[j]) {
            if (j == pattern.length() - 1) {
                answer.push_back(i - j);
                j = F[j];
            } else {
                j++;
            }
            i++;
        } else if (j > 0) {
            j = F[j - 1];
        } else {
            i++;
        }
    }

    std::cout << answer.size() << std::endl;
    for (int a = 0; a < answer.size(); a++) {
        std::cout << answer[a] << " ";
    }
    std::cout << std::endl;
}
