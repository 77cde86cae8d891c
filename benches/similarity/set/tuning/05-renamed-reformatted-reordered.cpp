#include <iostream>
#include <string>
#include <vector>
using namespace std;

vector<int> getZ(string str);

void show(vector<int> &list);

int main()
{
	vector<int> ans;
	string a, b;
	getline(cin, a);
	getline(cin, b);
	vector<int> Z = getZ(b + "$" + a);
	for (int k = 0; k < a.length(); k++)
		if (Z[k + b.length() + 1] == b.length())
		{
			ans.push_back(k);
		}
	show(ans);
}

vector<int> getZ(string str)
{
	int lo = 0, hi = 0;
	vector<int> Z(str.length(), 0);
	for (int k = 1; k < str.length(); k++)
	{
		if (k <= hi)
		{
			Z[k] = min(hi - k + 1, Z[k - lo]);
		}
		while (k + Z[k] < str.length() && str[Z[k]] == str[k + Z[k]])
		{
			Z[k]++;
		}
		if (k + Z[k] - 1 > hi)
		{
			lo = k;
			hi = k + Z[k] - 1;
		}
	}
	return Z;
}

void show(vector<int> &list)
{
	cout << list.size() << endl;
	for (int k = 0; k < list.size(); k++)
	{
		if (k > 0)
		{
			cout << " ";
		}
		cout << list[k];
	}
	cout << endl;
}
