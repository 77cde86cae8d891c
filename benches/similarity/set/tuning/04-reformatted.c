#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
	char *text;
	scanf("%ms", &text);
	char *pattern;
	scanf("%ms", &pattern);

	int n = strlen(text);
	int m = strlen(pattern);
	int *next = malloc((m + 1) * sizeof(int));
	int *where = malloc((n + 1) * sizeof(int));
	int count = 0;

	next[0] = -1;
	int i = 0, j = -1;
	while (i < m)
	{
		while (j >= 0 && pattern[i] != pattern[j])
		{
			j = next[j];
		}
		next[++i] = ++j;
	}

	i = j = 0;
	while (i < n)
	{
		while (j >= 0 && text[i] != pattern[j])
		{
			j = next[j];
		}
		i++;
		j++;
		if (j == m)
		{
			where[count++] = i - m;
			j = next[j];
		}
	}

	printf("%d\n", count);
	for (i = 0; i < count; i++)
	{
		printf(i ? " %d" : "%d", where[i]);
	}
	puts("");

	return 0;
}
