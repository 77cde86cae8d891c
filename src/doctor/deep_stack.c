/* Recurses until its stack holds 240 MiB. */
enum { FRAME = 1 << 20, DEPTH = 240, PAGE = 4096 };

static int descend(int depth) {
    volatile char frame[FRAME];
    for (int at = FRAME - PAGE; at >= 0; at -= PAGE) frame[at] = 0;
    int below = depth > 1 ? descend(depth - 1) : 0;
    return below + frame[0];
}

int main(void) {
    return descend(DEPTH);
}
