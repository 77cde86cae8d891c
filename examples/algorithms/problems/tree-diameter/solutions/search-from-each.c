#include <stdio.h>

int first[200001], next[400002], to[400002], edges;

int depth(int vertex, int parent) {
    int deepest = 0;
    for (int edge = first[vertex]; edge; edge = next[edge]) {
        if (to[edge] == parent) continue;
        int below = 1 + depth(to[edge], vertex);
        if (below > deepest) deepest = below;
    }
    return deepest;
}

int main(void) {
    int n, diameter = 0;
    scanf("%d", &n);
    for (int edge = 1; edge < n; edge++) {
        int a, b;
        scanf("%d %d", &a, &b);
        to[++edges] = b, next[edges] = first[a], first[a] = edges;
        to[++edges] = a, next[edges] = first[b], first[b] = edges;
    }
    for (int start = 1; start <= n; start++) {
        int longest = depth(start, 0);
        if (longest > diameter) diameter = longest;
    }
    printf("%d\n", diameter);
}
