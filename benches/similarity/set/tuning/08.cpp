#include <iostream>
#include <vector>
using namespace std;
typedef long long ll;

const ll MOD = 1000000007, B = 911382323;

int main() {
    ios_base::sync_with_stdio(0);
    cin.tie(0);
    string s, p;
    cin >> s >> p;
    int n = s.size(), m = p.size();
    vector<ll> h(n + 1, 0);
    for (int i = 0; i < n; i++) h[i + 1] = (h[i] * B + s[i]) % MOD;
    ll target = 0, pw = 1;
    for (char c : p) {
        target = (target * B + c) % MOD;
        pw = pw * B % MOD;
    }
    vector<int> res;
    for (int i = 0; i + m <= n; i++) {
        ll cur = ((h[i + m] - h[i] * pw) % MOD + MOD) % MOD;
        if (cur == target) res.push_back(i);
    }
    cout << res.size() << '\n';
    for (auto i : res) cout << i << ' ';
    cout << '\n';
}
