#include <cstdio>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

struct Road {
    int to;
    long long length;
};

int main() {
    int n, m;
    std::scanf("%d %d", &n, &m);
    std::vector<std::vector<Road>> roads(n + 1);
    for (int road = 0; road < m; road++) {
        int a, b, length;
        std::scanf("%d %d %d", &a, &b, &length);
        roads[a].push_back({b, length});
        roads[b].push_back({a, length});
    }

    // A route is its length and its last town. The first to leave the heap for a town is shortest.
    using Route = std::pair<long long, int>;
    std::priority_queue<Route, std::vector<Route>, std::greater<>> routes;
    std::vector<long long> distance(n + 1, -1);
    routes.push({0, 1});
    while (!routes.empty()) {
        auto [length, town] = routes.top();
        routes.pop();
        if (distance[town] >= 0) continue;
        distance[town] = length;
        for (Road road : roads[town]) {
            if (distance[road.to] < 0) routes.push({length + road.length, road.to});
        }
    }
    for (int town = 1; town <= n; town++) {
        std::printf("%lld%c", distance[town], town < n ? ' ' : '\n');
    }
}
