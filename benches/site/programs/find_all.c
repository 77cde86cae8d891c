#include <stdio.h>
#include <string.h>

#ifndef STEP
#define STEP 1
#endif

static char text[1000001], pattern[1000001];
static int found[1000000];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int count = 0, length = strlen(pattern), last = (int)strlen(text) - length;
    for (int at = 0; at <= last;) {
        int matches = memcmp(text + at, pattern, length) == 0;
        if (matches) found[count++] = at;
        at += matches ? STEP : 1;
    }
    printf("%d\n", count);
    for (int i = 0; i < count; i++) printf("%d ", found[i]);
    printf("\n");
    return student < 0;
}
