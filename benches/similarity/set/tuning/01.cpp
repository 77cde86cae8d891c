#include <bits/stdc++.h>
using namespace std;

vector<int> prefix_function(const string &s) {
    int n = s.size();
    vector<int> pi(n);
    for (int i = 1; i < n; i++) {
        int j = pi[i - 1];
        while (j > 0 && s[i] != s[j]) j = pi[j - 1];
        if (s[i] == s[j]) j++;
        pi[i] = j;
    }
    return pi;
}

int main() {
    string t, p;
    cin >> t >> p;
    vector<int> pi = prefix_function(p + "#" + t);
    vector<int> ans;
    int m = p.size();
    for (int i = m + 1; i < (int)pi.size(); i++) {
        if (pi[i] == m) ans.push_back(i - 2 * m);
    }
    cout << ans.size() << "\n";
    for (int x : ans) cout << x << " ";
    cout << "\n";
    return 0;
}
