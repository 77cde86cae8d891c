#include <bits/stdc++.h>
using namespace std;
#define rep(i, a, b) for (int i = a; i < (b); ++i)
#define sz(x) (int)(x).size()

const int N = 1e6 + 7;
int f[N];
string s, w;

void build() {
    int k = 0;
    rep(i, 1, sz(w)) {
        while (k && w[k] != w[i]) k = f[k - 1];
        f[i] = k += w[k] == w[i];
    }
}

void solve() {
    vector<int> v;
    int k = 0;
    rep(i, 0, sz(s)) {
        while (k && w[k] != s[i]) k = f[k - 1];
        k += w[k] == s[i];
        if (k == sz(w)) v.emplace_back(i + 1 - k), k = f[k - 1];
    }
    cout << sz(v) << '\n';
    rep(i, 0, sz(v)) cout << v[i] << " \n"[i + 1 == sz(v)];
}

signed main() {
    cin.tie(0)->sync_with_stdio(0);
    cin >> s >> w;
    build();
    solve();
}
