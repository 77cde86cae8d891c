#include <stdio.h>

int first[200001], next[600002], to[600002], length[600002], edges;
long long distance[200001];
int queue[200001] = {1}, queued = 1;

int main(void) {
    int n, m;
    scanf("%d %d", &n, &m);
    while (m--) {
        int a, b, c;
        scanf("%d %d %d", &a, &b, &c);
        to[++edges] = b, length[edges] = c, next[edges] = first[a], first[a] = edges;
        to[++edges] = a, length[edges] = c, next[edges] = first[b], first[b] = edges;
    }
    for (int done = 0; done < queued; done++) {
        for (int edge = first[queue[done]]; edge; edge = next[edge]) {
            if (to[edge] == 1 || distance[to[edge]] > 0) continue;
            distance[to[edge]] = distance[queue[done]] + length[edge];
            queue[queued++] = to[edge];
        }
    }
    for (int town = 1; town <= n; town++) printf("%lld ", distance[town]);
}
