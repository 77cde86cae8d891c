#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
	char *text;
	scanf("%ms", &text);
	char *pattern;
	scanf("%ms", &pattern);

	static int F[1000001];
	static int where[1000001];
	int total = 0;
	int len = strlen(pattern);

	int j = 0;
	for (int x = 1; pattern[x]; x++)
	{
		while (j > 0 && pattern[x] != pattern[j])
		{
			j = F[j - 1];
		}
		if (pattern[x] == pattern[j])
		{
			j++;
		}
		F[x] = j;
	}

	j = 0;
	for (int x = 0; text[x]; x++)
	{
		while (j > 0 && text[x] != pattern[j])
		{
			j = F[j - 1];
		}
		if (text[x] == pattern[j])
		{
			j++;
		}
		if (j == len)
		{
			where[total] = x - len + 1;
			total++;
			j = F[j - 1];
		}
	}

	printf("%d\n", total);
	for (int x = 0; x < total; x++)
	{
		printf("%d ", where[x]);
	}
	printf("\n");

	return 0;
}
