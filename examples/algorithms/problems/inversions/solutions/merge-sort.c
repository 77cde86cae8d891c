#include <stdio.h>
#include <string.h>

int a[300000], merged[300000];

// Sorts a[start..end), and returns how many inversions it had.
long long sort(int start, int end) {
    if (end - start < 2) return 0;
    int middle = (start + end) / 2;
    long long inversions = sort(start, middle) + sort(middle, end);
    for (int left = start, right = middle, at = start; at < end; at++) {
        if (right == end || (left < middle && a[left] <= a[right])) {
            merged[at] = a[left++];
        } else {
            // This item is less than all that remain of the left half.
            inversions += middle - left;
            merged[at] = a[right++];
        }
    }
    memcpy(a + start, merged + start, (end - start) * sizeof *a);
    return inversions;
}

int main(void) {
    int t;
    scanf("%d", &t);
    while (t--) {
        int n;
        scanf("%d", &n);
        for (int at = 0; at < n; at++) scanf("%d", &a[at]);
        printf("%lld\n", sort(0, n));
    }
}
