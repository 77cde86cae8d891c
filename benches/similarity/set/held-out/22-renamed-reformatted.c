#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define MOD 2305843009213693951ULL
#define BASE 1000003

char text[1 << 20], pat[1 << 20];
int ans[1 << 20];

uint64_t times(uint64_t x, uint64_t y)
{
	return (unsigned __int128)x * y % MOD;
}

uint64_t code(const char *at, int len)
{
	uint64_t r = 0;
	while (len--)
	{
		r = (times(r, BASE) + *at++) % MOD;
	}
	return r;
}

int main()
{
	if (scanf("%s", text) != 1 || scanf("%s", pat) != 1)
	{
		return 1;
	}
	int n = strlen(text), m = strlen(pat), c = 0;
	uint64_t pw = 1;
	for (int i = 1; i < m; i++)
	{
		pw = times(pw, BASE);
	}
	uint64_t hp = code(pat, m), ht = code(text, m);
	for (int at = 0; at <= n - m; at++)
	{
		if (ht == hp)
		{
			ans[c++] = at;
		}
		ht = (ht + MOD - times(pw, text[at])) % MOD;
		ht = (times(ht, BASE) + text[at + m]) % MOD;
	}
	printf("%d\n", c);
	for (int i = 0; i < c; i++)
	{
		printf("%d%c", ans[i], i + 1 < c ? ' ' : '\n');
	}
	return 0;
}
