#include <stdio.h>

int first[200001], next[600002], to[600002], length[600002], edges;
long long distance[200001];
char settled[200001];

int main(void) {
    int n, m;
    scanf("%d %d", &n, &m);
    while (m--) {
        int a, b, c;
        scanf("%d %d %d", &a, &b, &c);
        to[++edges] = b, length[edges] = c, next[edges] = first[a], first[a] = edges;
        to[++edges] = a, length[edges] = c, next[edges] = first[b], first[b] = edges;
    }
    for (int town = 0; town <= n; town++) distance[town] = town == 1 ? 0 : 1e18;
    for (int round = 0; round < n; round++) {
        int nearest = 0;
        for (int town = 1; town <= n; town++) {
            if (!settled[town] && distance[town] < distance[nearest]) nearest = town;
        }
        settled[nearest] = 1;
        for (int edge = first[nearest]; edge; edge = next[edge]) {
            long long through = distance[nearest] + length[edge];
            if (through < distance[to[edge]]) distance[to[edge]] = through;
        }
    }
    for (int town = 1; town <= n; town++) printf("%lld ", distance[town]);
}
