#include <cstdio>
#include <cstring>
#include <queue>

char a[1000010], b[1000010];
int go[1000010];
std::queue<int> res;

void init(int L);

void match(int n, int m) {
    int x = 0, y = 0;
    while (x < n) {
        if (y < 0 || a[x] == b[y])
            y++, x++;
        else
            y = go[y];
        if (y == m) {
            res.push(x - m);
            y = go[y];
        }
    }
}

int main() {
    scanf("%s %s", a, b);
    init(strlen(b));
    match(strlen(a), strlen(b));
    printf("%d\n", (int)res.size());
    while (!res.empty()) {
        printf("%d ", res.front());
        res.pop();
    }
    return 0;
}

void init(int L) {
    int x = 0, y = -1;
    go[0] = -1;
    while (x < L) {
        if (y < 0 || b[x] == b[y]) {
            x++;
            y++;
            go[x] = y;
        } else
            y = go[y];
    }
}
