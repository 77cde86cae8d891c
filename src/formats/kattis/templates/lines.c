/* An output validator, written by `judge export`. It has the flags of the default one, and
   `line_sensitive`: white space counts, except at the end of a line or of the output. */

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *at, *end;
} text;

static int by_case, by_line, by_space;
static double absolute = -1, relative = -1;

static text read_all(FILE *file) {
    char *bytes = NULL;
    size_t size = 0;
    if (!file) exit(1);
    for (size_t room = 1 << 16; !feof(file); room *= 2) {
        if (ferror(file) || !(bytes = realloc(bytes, room + 1))) exit(1);
        size += fread(bytes + size, 1, room - size, file);
    }
    bytes[size] = '\0';
    return (text){bytes, bytes + size};
}

/* Takes a run of white space, or a run of anything else. */
static text take(text *from, int space) {
    char *first = from->at;
    while (from->at < from->end && !isspace((unsigned char)*from->at) == !space) from->at++;
    return (text){first, from->at};
}

static int equal(text a, text b, int exactly) {
    if (a.end - a.at != b.end - b.at) return 0;
    for (; a.at < a.end; a.at++, b.at++) {
        int alike = tolower((unsigned char)*a.at) == tolower((unsigned char)*b.at);
        if (exactly ? *a.at != *b.at : !alike) return 0;
    }
    return 1;
}

/* Counts a gap's line ends, and leaves of it what follows the last. */
static long line_ends(text *gap) {
    long count = 0;
    for (char *end; (end = memchr(gap->at, '\n', gap->end - gap->at)); count++) gap->at = end + 1;
    return count;
}

static int decimal(text token, double *value) {
    char *stop;
    long length = token.end - token.at;
    if (length == 0 || length > 4096 || token.at + strspn(token.at, "0123456789+-.eE") != token.end) return 0;
    *value = strtod(token.at, &stop);
    return stop == token.end && isfinite(*value);
}

static int close_enough(text wanted, text given) {
    double a, b;
    if ((absolute < 0 && relative < 0) || !decimal(wanted, &a) || !decimal(given, &b)) return 0;
    double allowed = fmax(0, fmax(absolute, relative * fabs(a)));
    /* Rounding to binary must not fail a value that is exactly at the tolerance. */
    return fabs(a - b) <= allowed + fmin(0x1p-52 * fmax(fabs(a), fabs(b)), allowed / 1000);
}

int main(int argc, char **argv) {
    if (argc < 4) return 1;
    for (int i = 4; i < argc; i++) {
        if (!strcmp(argv[i], "case_sensitive")) by_case = 1;
        else if (!strcmp(argv[i], "line_sensitive")) by_line = 1;
        else if (!strcmp(argv[i], "space_change_sensitive")) by_space = 1;
        else if (i + 1 == argc) return 1;
        else if (!strcmp(argv[i], "float_absolute_tolerance")) absolute = atof(argv[++i]);
        else if (!strcmp(argv[i], "float_relative_tolerance")) relative = atof(argv[++i]);
        else return 1;
    }
    text answer = read_all(fopen(argv[2], "rb")), output = read_all(stdin);
    for (;;) {
        text wanted = take(&answer, 1), given = take(&output, 1);
        int ended = answer.at == answer.end && output.at == output.end;
        if (by_line && !ended && line_ends(&wanted) != line_ends(&given)) return 43;
        if ((by_space || (by_line && !ended)) && !equal(wanted, given, 1)) return 43;
        if (ended) return 42;
        wanted = take(&answer, 0), given = take(&output, 0);
        if (!equal(wanted, given, by_case) && !close_enough(wanted, given)) return 43;
    }
}
