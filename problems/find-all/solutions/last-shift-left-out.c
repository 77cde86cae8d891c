// Wrong: never tries the shift n - m.

#include <stdio.h>
#include <string.h>

enum { MAX_LENGTH = 1000000 };

static char text[MAX_LENGTH + 1], pattern[MAX_LENGTH + 1];
static int positions[MAX_LENGTH];

int main(void) {
    if (scanf("%1000000s %1000000s", text, pattern) != 2) return 1;
    int n = strlen(text), m = strlen(pattern);

    int count = 0;
    for (int shift = 0; shift < n - m; shift++) {
        if (memcmp(text + shift, pattern, m) == 0) positions[count++] = shift;
    }

    printf("%d\n", count);
    for (int k = 0; k < count; k++) printf("%d ", positions[k]);
    printf("\n");
}
