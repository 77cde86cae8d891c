#include <iostream>
#include <string>
#include <vector>
using namespace std;

vector<int> zFunction(string s) {
    vector<int> z(s.length(), 0);
    int l = 0, r = 0;
    for (int i = 1; i < s.length(); i++) {
        if (i <= r) z[i] = min(r - i + 1, z[i - l]);
        while (i + z[i] < s.length() && s[z[i]] == s[i + z[i]]) z[i]++;
        if (i + z[i] - 1 > r) {
            l = i;
            r = i + z[i] - 1;
        }
    }
    return z;
}

void report(vector<int> &v) {
    cout << v.size() << endl;
    for (int i = 0; i < v.size(); i++) {
        if (i > 0) cout << " ";
        cout << v[i];
    }
    cout << endl;
}

int main() {
    string T, P;
    getline(cin, T);
    getline(cin, P);
    vector<int> z = zFunction(P + "$" + T);
    vector<int> hits;
    for (int i = 0; i < T.length(); i++)
        if (z[i + P.length() + 1] == P.length()) hits.push_back(i);
    report(hits);
}
