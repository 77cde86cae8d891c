#include <stdio.h>
#include <string.h>

static char a[1000010], b[1000010];
static int nx[1000010], o[1000010];

int main(void)
{
	int n, m, i, j, c = 0;

	scanf("%s%s", a + 1, b + 1);
	n = strlen(a + 1);
	m = strlen(b + 1);
	for (i = 2, j = 0; i <= m; i++) {
		while (j && b[j + 1] != b[i])
			j = nx[j];
		if (b[j + 1] == b[i])
			j++;
		nx[i] = j;
	}
	for (i = 1, j = 0; i <= n; i++) {
		while (j && b[j + 1] != a[i])
			j = nx[j];
		if (b[j + 1] == a[i])
			j++;
		if (j == m)
			o[c++] = i - m, j = nx[j];
	}
	printf("%d\n", c);
	for (i = 0; i < c; i++)
		printf("%d ", o[i]);
	putchar('\n');
	return 0;
}
