#include <stdio.h>

// Leaves are peeled off towards vertex 1. A leaf's one neighbour is the xor of all it ever had.
int degree[200001], neighbours[200001], height[200001];

int main(void) {
    int n;
    scanf("%d", &n);
    for (int edge = 1; edge < n; edge++) {
        int a, b;
        scanf("%d %d", &a, &b);
        degree[a]++, degree[b]++;
        neighbours[a] ^= b, neighbours[b] ^= a;
    }
    for (int start = 2; start <= n; start++) {
        for (int leaf = start; leaf != 1 && degree[leaf] == 1; leaf = neighbours[leaf]) {
            int parent = neighbours[leaf];
            degree[leaf]--, degree[parent]--;
            neighbours[parent] ^= leaf;
            if (height[leaf] + 1 > height[parent]) height[parent] = height[leaf] + 1;
        }
    }
    printf("%d\n", 2 * height[1]);
}
