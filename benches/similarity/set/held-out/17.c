#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *read_line(int *length) {
    int capacity = 16, c;
    char *line = malloc(capacity);
    *length = 0;
    while ((c = getchar()) != EOF && c != '\n') {
        if (*length + 1 == capacity) line = realloc(line, capacity *= 2);
        line[(*length)++] = c;
    }
    line[*length] = '\0';
    return line;
}

int *failure(const char *p, int m) {
    int *f = calloc(m, sizeof(int));
    int i = 1, j = 0;
    while (i < m) {
        if (p[i] == p[j]) f[i++] = ++j;
        else if (j > 0) j = f[j - 1];
        else i++;
    }
    return f;
}

int main(void) {
    int n, m;
    char *t = read_line(&n);
    char *p = read_line(&m);
    int *f = failure(p, m);
    int *pos = malloc(sizeof(int) * n);
    int k = 0, i = 0, j = 0;
    while (i < n) {
        if (t[i] == p[j]) {
            i++;
            if (++j == m) {
                pos[k++] = i - m;
                j = f[m - 1];
            }
        } else if (j > 0) j = f[j - 1];
        else i++;
    }
    printf("%d\n", k);
    for (i = 0; i < k; i++) printf("%d ", pos[i]);
    printf("\n");
    return 0;
}
