#include <bits/stdc++.h>
using namespace std;
#define FOR(x, a, b) for (int x = a; x < (b); ++x)
#define LEN(c) (int)(c).size()

string txt, pat;
const int MX = 1e6 + 7;
int pi[MX];

void pre();

void go() {
    int j = 0;
    vector<int> ans;
    FOR(x, 0, LEN(txt)) {
        while (j && pat[j] != txt[x]) j = pi[j - 1];
        j += pat[j] == txt[x];
        if (j == LEN(pat)) ans.emplace_back(x + 1 - j), j = pi[j - 1];
    }
    cout << LEN(ans) << '\n';
    FOR(x, 0, LEN(ans)) cout << ans[x] << " \n"[x + 1 == LEN(ans)];
}

signed main() {
    cin.tie(0)->sync_with_stdio(0);
    cin >> txt >> pat;
    pre();
    go();
}

void pre() {
    int j = 0;
    FOR(x, 1, LEN(pat)) {
        while (j && pat[j] != pat[x]) j = pi[j - 1];
        pi[x] = j += pat[j] == pat[x];
    }
}
