#include <stdio.h>

enum { MOST = 200001 };

int n, first_edge[MOST], next_edge[2 * MOST], target[2 * MOST], edge_count;
int distance[MOST], queue[MOST];

void add_edge(int from, int to) {
    target[++edge_count] = to;
    next_edge[edge_count] = first_edge[from];
    first_edge[from] = edge_count;
}

// A breadth-first search. It fills in `distance`, and returns a furthest vertex.
int furthest_from(int start) {
    for (int vertex = 1; vertex <= n; vertex++) distance[vertex] = -1;
    int queued = 0;
    distance[start] = 0;
    queue[queued++] = start;
    for (int done = 0; done < queued; done++) {
        int vertex = queue[done];
        for (int edge = first_edge[vertex]; edge != 0; edge = next_edge[edge]) {
            if (distance[target[edge]] >= 0) continue;
            distance[target[edge]] = distance[vertex] + 1;
            queue[queued++] = target[edge];
        }
    }
    return queue[queued - 1];
}

int main(void) {
    scanf("%d", &n);
    for (int edge = 1; edge < n; edge++) {
        int a, b;
        scanf("%d %d", &a, &b);
        add_edge(a, b);
        add_edge(b, a);
    }
    // The vertex that is furthest from any vertex is one end of a longest path.
    int one_end = furthest_from(1);
    int other_end = furthest_from(one_end);
    printf("%d\n", distance[other_end]);
}
