#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long long number;

char *start, *at, *end;
const char *name = "";
/* The items of the last list, or the edges of the last graph as from * vertices + to. */
number *items, item_count, item_room, vertices;
const char *grid;

void require(int holds, const char *what) {
    if (holds) return;
    fprintf(stderr, "byte %ld, `%s`: expected %s\n", (long)(at - start), name, what);
    exit(43);
}

/* Bounds stop at the ends of 64 bits. */
number clamp(__int128 n) { return n > LLONG_MAX ? LLONG_MAX : n < LLONG_MIN ? LLONG_MIN : n; }
number add(number a, number b) { return clamp((__int128)a + b); }
number subtract(number a, number b) { return clamp((__int128)a - b); }
number multiply(number a, number b) { return clamp((__int128)a * b); }
number min(number a, number b) { return a < b ? a : b; }
number max(number a, number b) { return a > b ? a : b; }

number within(number value, number least, number most) {
    require(least <= value && value <= most, "a value or a length within its bounds");
    return value;
}

void space(void) {
    require(*at == ' ', "a space");
    at++;
}

void line_end(void) {
    require(at == end || *at == '\n', "the end of the line");
    at += at < end;
}

int only_blank_lines(void) { return at + strspn(at, "\n") == end; }

/* A number, as a count of its last decimal place. */
number scaled(number least, number most, int decimals) {
    int is_negative = *at == '-', places = 0;
    at += is_negative;
    size_t length = strspn(at, "0123456789");
    require(length > 0 && length < 20 && (*at != '0' || length == 1), "a plain number");
    __int128 value = 0;
    while (length--) value = value * 10 + (*at++ - '0');
    if (*at == '.') {
        length = strspn(++at, "0123456789");
        require(length > 0 && length <= (size_t)decimals, "an allowed number of decimals");
        for (; length--; places++) value = value * 10 + (*at++ - '0');
    }
    for (; places < decimals; places++) value *= 10;
    require(value > 0 || !is_negative, "a plain number");
    if (is_negative) value = -value;
    require(value == clamp(value), "a number within 64 bits");
    return within(value, least, most);
}

/* The alphabet has a bit for each ASCII character. */
number word(unsigned long long low, unsigned long long high) {
    const char *first = at;
    while ((unsigned char)*at < 128 && (*at < 64 ? low : high) >> *at % 64 & 1) at++;
    return at - first;
}

void keep(number item) {
    if (item_count == item_room) {
        item_room = 2 * item_room + 16;
        if (!(items = realloc(items, item_room * sizeof *items))) exit(1);
    }
    items[item_count++] = item;
}

number list(number least, number most, int decimals) {
    for (item_count = 0; at < end && (item_count == 0 ? *at != '\n' : *at == ' ');) {
        at += item_count > 0;
        keep(scaled(least, most, decimals));
    }
    return item_count;
}

int compare(const void *a, const void *b) {
    return (*(const number *)a > *(const number *)b) - (*(const number *)a < *(const number *)b);
}

void sort_items(void) {
    if (item_count > 0) qsort(items, item_count, sizeof *items, compare);
}

/* The direction is 1 for ascending, and -1 for descending. */
void require_sorted(int direction) {
    for (number i = 1; i < item_count; i++) {
        require(compare(&items[i - 1], &items[i]) != direction, "sorted items");
    }
}

void require_distinct(const char *what) {
    sort_items();
    for (number i = 1; i < item_count; i++) require(items[i - 1] != items[i], what);
}

number permutation(number first) {
    list(LLONG_MIN, LLONG_MAX, 0);
    sort_items();
    for (number i = 0; i < item_count; i++) require(items[i] == first + i, "a permutation");
    return item_count;
}

number *zeros(number count) {
    number *array = calloc(count + 1, sizeof *array);
    if (!array) exit(1);
    return array;
}

void start_graph(number count) {
    vertices = count;
    item_count = 0;
}

void edge(number first) {
    number from = scaled(first, first + vertices - 1, 0) - first;
    space();
    keep(from * vertices + scaled(first, first + vertices - 1, 0) - first);
}

number root(number *parent, number vertex) {
    while (parent[vertex] != vertex) {
        parent[vertex] = parent[parent[vertex]];
        vertex = parent[vertex];
    }
    return vertex;
}

number components(void) {
    number *parent = zeros(vertices), count = vertices;
    for (number vertex = 0; vertex < vertices; vertex++) parent[vertex] = vertex;
    for (number i = 0; i < item_count; i++) {
        number a = root(parent, items[i] / vertices), b = root(parent, items[i] % vertices);
        parent[a] = b;
        count -= a != b;
    }
    free(parent);
    return count;
}

/* Takes away vertices that no edge leads to. With no cycle, that takes them all. */
void require_no_directed_cycle(void) {
    number *first_edge = zeros(vertices), *waits = zeros(vertices), *queue = zeros(vertices);
    number taken = 0;
    sort_items();
    for (number i = 0; i < item_count; i++) {
        first_edge[items[i] / vertices + 1]++;
        waits[items[i] % vertices]++;
    }
    for (number vertex = 0; vertex < vertices; vertex++) {
        first_edge[vertex + 1] += first_edge[vertex];
        if (waits[vertex] == 0) queue[taken++] = vertex;
    }
    for (number done = 0; done < taken; done++) {
        for (number i = first_edge[queue[done]]; i < first_edge[queue[done] + 1]; i++) {
            if (--waits[items[i] % vertices] == 0) queue[taken++] = items[i] % vertices;
        }
    }
    require(taken == vertices, "no cycle");
    free(first_edge);
    free(waits);
    free(queue);
}

void require_simple(int is_directed) {
    for (number i = 0; i < item_count; i++) {
        number from = items[i] / vertices, to = items[i] % vertices;
        require(from != to, "no loop");
        if (!is_directed) items[i] = min(from, to) * vertices + max(from, to);
    }
    require_distinct("no edge twice");
}

void require_once(char letter) {
    number times = 0;
    for (const char *cell = grid; cell < at; cell++) times += *cell == letter;
    require(times == 1, "each marked letter once");
}

int more_lines(number done, number least, number most, int is_last) {
    return at < end && done < most && (done < least || !is_last || !only_blank_lines());
}
