#include <iostream>
#include <string>
#include <vector>

using namespace std;

void computeFailure(string pat, vector<int> &fail);

int main()
{
    vector<int> idx;
    string str, pat;
    cin >> str;
    cin >> pat;

    int m = pat.length();
    int n = str.length();
    vector<int> fail(m, 0);
    computeFailure(pat, fail);

    int j = 0;
    for (int i = 0; i < n; i++)
    {
        while (j > 0 && str[i] != pat[j])
            j = fail[j - 1];
        if (str[i] == pat[j])
        {
            if (j == m - 1)
            {
                idx.push_back(i - m + 1);
                j = fail[j];
            }
            else
                j++;
        }
    }

    cout << idx.size() << endl;
    for (int i = 0; i < idx.size(); i++)
        cout << idx[i] << " ";
    cout << endl;
    return 0;
}

void computeFailure(string pat, vector<int> &fail)
{
    int j = 0;
    int m = pat.length();
    for (int i = 1; i < m; i++)
    {
        while (j > 0 && pat[i] != pat[j])
            j = fail[j - 1];
        if (pat[i] == pat[j])
            fail[i] = ++j;
    }
}
