#include <cstdio>
#include <cstring>
#include <queue>

char s[1000002], t[1000002];
int nxt[1000002];
std::queue<int> q;

void getNext(int len) {
    int i = 0, j = -1;
    nxt[0] = -1;
    while (i < len) {
        if (j == -1 || t[i] == t[j]) {
            ++i, ++j;
            nxt[i] = j;
        } else
            j = nxt[j];
    }
}

void KMP(int len1, int len2) {
    int i = 0, j = 0;
    while (i < len1) {
        if (j == -1 || s[i] == t[j])
            ++i, ++j;
        else
            j = nxt[j];
        if (j == len2) {
            q.push(i - len2);
            j = nxt[j];
        }
    }
}

int main() {
    scanf("%s", s);
    scanf("%s", t);
    getNext(strlen(t));
    KMP(strlen(s), strlen(t));
    printf("%d\n", (int)q.size());
    while (!q.empty()) {
        printf("%d ", q.front());
        q.pop();
    }
    return 0;
}
