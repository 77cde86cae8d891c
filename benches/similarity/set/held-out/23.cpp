#include <bits/stdc++.h>
using namespace std;

int main() {
    ios::sync_with_stdio(false);
    cin.tie(NULL);
    string a, b;
    cin >> a >> b;
    string c = b + "#" + a;
    vector<int> p(c.size(), 0), out;
    for (int i = 1; i < c.size(); i++) {
        int j = p[i - 1];
        while (j > 0 && c[i] != c[j]) j = p[j - 1];
        if (c[i] == c[j]) j++;
        p[i] = j;
        if (j == b.size()) out.push_back(i - 2 * b.size());
    }
    cout << out.size() << "\n";
    for (auto x : out) cout << x << " ";
    return 0;
}
