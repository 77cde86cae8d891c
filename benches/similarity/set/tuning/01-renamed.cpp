#include <bits/stdc++.h>
using namespace std;

vector<int> calc(const string &str) {
    int len = str.size();
    vector<int> arr(len);
    for (int a = 1; a < len; a++) {
        int b = arr[a - 1];
        while (b > 0 && str[a] != str[b]) b = arr[b - 1];
        if (str[a] == str[b]) b++;
        arr[a] = b;
    }
    return arr;
}

int main() {
    string text, word;
    cin >> text >> word;
    vector<int> arr = calc(word + "#" + text);
    vector<int> found;
    int wl = word.size();
    for (int a = wl + 1; a < (int)arr.size(); a++) {
        if (arr[a] == wl) found.push_back(a - 2 * wl);
    }
    cout << found.size() << "\n";
    for (int e : found) cout << e << " ";
    cout << "\n";
    return 0;
}
