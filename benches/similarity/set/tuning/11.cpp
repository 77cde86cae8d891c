#include <iostream>
#include <string>
#include <vector>
using namespace std;

vector<int> buildTable(const string& pattern) {
    vector<int> table(pattern.size(), 0);
    int j = 0;
    for (int i = 1; i < pattern.size(); i++) {
        while (j > 0 && pattern[i] != pattern[j]) {
            j = table[j - 1];
        }
        if (pattern[i] == pattern[j]) {
            j++;
        }
        table[i] = j;
    }
    return table;
}

vector<int> kmp(const string& text, const string& pattern) {
    vector<int> table = buildTable(pattern);
    vector<int> result;
    int j = 0;
    for (int i = 0; i < text.size(); i++) {
        while (j > 0 && text[i] != pattern[j]) {
            j = table[j - 1];
        }
        if (text[i] == pattern[j]) {
            j++;
        }
        if (j == pattern.size()) {
            result.push_back(i - j + 1);
            j = table[j - 1];
        }
    }
    return result;
}

int main() {
    string text, pattern;
    cin >> text >> pattern;
    vector<int> result = kmp(text, pattern);
    cout << result.size() << endl;
    for (int position : result) {
        cout << position << " ";
    }
    cout << endl;
    return 0;
}
