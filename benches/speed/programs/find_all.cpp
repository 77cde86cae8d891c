using namespace std;

int main() {
    ios::sync_with_stdio(false);
    string text, pattern;
    cin >> text >> pattern;
    string both = pattern + "#" + text;
    vector<int> border(both.size()), found;
    for (size_t i = 1; i < both.size(); i++) {
        int j = border[i - 1];
        while (j > 0 && both[i] != both[j]) j = border[j - 1];
        border[i] = j + (both[i] == both[j]);
        if (border[i] == (int)pattern.size()) found.push_back(i - 2 * pattern.size());
    }
    cout << found.size() << '\n';
    for (int position : found) cout << position << ' ';
    cout << '\n';
    return student < 0;
}
