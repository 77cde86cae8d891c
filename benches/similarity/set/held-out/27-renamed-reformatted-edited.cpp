#include <algorithm>
#include <iostream>
#include <string>
#include <vector>
using namespace std;

int main()
{
	ios::sync_with_stdio(false);
	cin.tie(nullptr);

	string text;
	cin >> text;
	string pattern;
	cin >> pattern;

	vector<int> fail(pattern.size() + 1);
	auto go = [&](int k, char ch)
	{
		while (k != 0 && pattern[k] != ch)
		{
			k = fail[k];
		}
		return k + (pattern[k] == ch ? 1 : 0);
	};
	for (int i = 2; i <= pattern.size(); i++)
	{
		fail[i] = go(fail[i - 1], pattern[i - 1]);
	}

	vector<int> res;
	int k = 0;
	for (int i = 1; i <= text.size(); i++)
	{
		k = go(k, text[i - 1]);
		if (k == pattern.size())
		{
			res.push_back(i - k);
		}
	}

	cout << res.size() << endl;
	const char* sep = "";
	for (int r : res)
	{
		cout << sep << r;
		sep = " ";
	}
	cout << endl;
}
