#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

int main()
{
	std::ios::sync_with_stdio(false);
	std::cin.tie(nullptr);

	std::string text;
	std::cin >> text;
	std::string pattern;
	std::cin >> pattern;

	int tl = text.size(), pl = pattern.size();
	std::vector<int> tbl(pl, 0);
	for (int idx = 1, cur = 0; idx < pl; ++idx)
	{
		while (cur > 0 && pattern[idx] != pattern[cur])
		{
			cur = tbl[cur - 1];
		}
		if (pattern[idx] == pattern[cur])
		{
			++cur;
		}
		tbl[idx] = cur;
	}
	std::vector<int> res;
	for (int idx = 0, cur = 0; idx < tl; ++idx)
	{
		while (cur > 0 && text[idx] != pattern[cur])
		{
			cur = tbl[cur - 1];
		}
		if (text[idx] == pattern[cur])
		{
			++cur;
		}
		if (cur == pl)
		{
			res.push_back(idx - pl + 1);
			cur = tbl[cur - 1];
		}
	}
	std::cout << res.size() << '\n';
	for (int r : res)
	{
		std::cout << r << ' ';
	}
	std::cout << '\n';
}
