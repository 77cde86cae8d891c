#include <stdio.h>

int a[300000];

int main(void) {
    int t, n;
    for (scanf("%d", &t); t > 0; t--) {
        scanf("%d", &n);
        long long inversions = 0;
        for (int j = 0; j < n; j++) {
            scanf("%d", &a[j]);
            for (int i = 0; i < j; i++) inversions += a[i] >= a[j];
        }
        printf("%lld\n", inversions);
    }
}
