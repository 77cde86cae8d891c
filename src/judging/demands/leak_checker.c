/* Linked into a student's program, as C or as C++, to find the blocks of the heap that no pointer
   leads to when the program ends. It then prints these lines, which `leaks.rs` reads:

       @lost TOKEN ADDRESS...     for each of the first lost blocks, if LEAK_STACKS is set
       @leaks TOKEN COUNT

   All numbers are hexadecimal. The addresses are the calls that allocated the block, innermost
   first, as offsets in the executable. The judge defines TOKEN above this text.

   Students give their own functions such names as `write` and `qsort`, so few are called here. */

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
#include <unwind.h>

#ifdef __cplusplus
#define NO_THROW __THROW
extern "C" {
#else
#define NO_THROW
#endif

void *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);
extern void *__libc_stack_end;

enum { MOST_FRAMES = 48, MOST_SHOWN = 64, MOST_ROOTS = 1024 };
/* The allocator's own pointer to the next chunk would otherwise point into a block's last bytes. */
enum { PADDING = 16 };
/* The start of a thread's descriptor, which holds the values of `pthread_setspecific`. */
enum { DESCRIPTOR_BYTES = 1536 };

struct Range { uintptr_t start, end; };
struct Calls { uint32_t count, offsets[MOST_FRAMES]; };
struct Block {
    uintptr_t start, size;
    /* Its place in the order of allocation. It is 0 once the block is known not to be lost. */
    uintptr_t serial;
    struct Calls *calls;
};

static struct Range executable, loader;
static uintptr_t load_offset;
static int has_started, records_calls, report_descriptor = 2;

/* ---- The live blocks: a hash table with linear probing, outside the heap. ---- */

static struct Block *blocks;
static uintptr_t capacity, block_count, last_serial;
static volatile int is_locked, has_ended;
static __thread volatile int holds_lock;

static void *new_pages(uintptr_t bytes) {
    void *pages = mmap(0, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) syscall(SYS_exit_group, 1);
    return pages;
}

static uintptr_t home_of(uintptr_t start) {
    return (uintptr_t)((start >> 4) * 0x9E3779B97F4A7C15ull >> 24) & (capacity - 1);
}

/* The slot that holds the block, or else the empty one where it belongs. */
static uintptr_t slot_of(uintptr_t start) {
    uintptr_t slot = home_of(start);
    while (blocks[slot].start && blocks[slot].start != start) slot = (slot + 1) & (capacity - 1);
    return slot;
}

static void grow_table(void) {
    struct Block *old = blocks;
    uintptr_t old_capacity = capacity, slot;
    capacity = capacity ? 2 * capacity : 1024;
    blocks = (struct Block *)new_pages(capacity * sizeof *blocks);
    for (slot = 0; slot < old_capacity; slot++)
        if (old[slot].start) blocks[slot_of(old[slot].start)] = old[slot];
    if (old) munmap(old, old_capacity * sizeof *blocks);
}

static int is_within(struct Range range, uintptr_t address) {
    return range.start <= address && address < range.end;
}

static _Unwind_Reason_Code add_call(struct _Unwind_Context *context, void *data) {
    struct Calls *calls = (struct Calls *)data;
    /* A return address may already belong to the line after the call. */
    uintptr_t address = _Unwind_GetIP(context) - 1;
    if (is_within(executable, address)) calls->offsets[calls->count++] = address - load_offset;
    return calls->count < MOST_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

/* What the libraries allocate as they start, and what the loader keeps for threads, is theirs. */
static void remember(void *start, size_t size, void *caller) {
    struct Block block = {(uintptr_t)start, size, 0, 0};
    if (has_started && !is_within(loader, (uintptr_t)caller)) block.serial = ++last_serial;
    if (records_calls) block.calls = (struct Calls *)__libc_calloc(1, sizeof *block.calls);
    if (block.calls) _Unwind_Backtrace(add_call, block.calls);
    if (4 * ++block_count > 3 * capacity) grow_table();
    blocks[slot_of(block.start)] = block;
}

/* Returns the block's size, or SIZE_MAX for one that is not known. */
static size_t forget(void *start) {
    uintptr_t gap, next, size, mask = capacity - 1;
    if (!capacity || !blocks[gap = slot_of((uintptr_t)start)].start) return (size_t)-1;
    size = blocks[gap].size;
    __libc_free(blocks[gap].calls);
    for (next = (gap + 1) & mask; blocks[next].start; next = (next + 1) & mask) {
        if (((next - home_of(blocks[next].start)) & mask) < ((next - gap) & mask)) continue;
        blocks[gap] = blocks[next];
        gap = next;
    }
    blocks[gap].start = 0;
    block_count--;
    return size;
}

/* Fails for a request that the checker itself has caused, and once the check is over. */
static int lock(void) {
    if (holds_lock || has_ended) return 0;
    holds_lock = 1;
    while (__sync_lock_test_and_set(&is_locked, 1)) syscall(SYS_sched_yield);
    return 1;
}

static void unlock(void) {
    __sync_lock_release(&is_locked);
    holds_lock = 0;
}

/* ---- The allocator. New memory is cleared, so that no stale pointer in it hides a leak. ---- */

static size_t padded(size_t size) {
    return size + PADDING < size ? size : size + PADDING;
}

static void *allocate(size_t alignment, size_t size, void *caller) {
    int is_tracked = lock();
    void *start =
        alignment ? __libc_memalign(alignment, padded(size)) : __libc_calloc(1, padded(size));
    if (start && alignment) memset(start, 0, size);
    if (start && is_tracked) remember(start, size, caller);
    if (is_tracked) unlock();
    return start;
}

/* These are weak, so that a program with an allocator of its own still links. */
#define WEAK __attribute__((weak))
#define CALLER __builtin_return_address(0)

WEAK void *malloc(size_t size) NO_THROW { return allocate(0, size, CALLER); }
WEAK void *memalign(size_t unit, size_t size) NO_THROW { return allocate(unit, size, CALLER); }
WEAK void *aligned_alloc(size_t unit, size_t size) NO_THROW { return allocate(unit, size, CALLER); }

WEAK void *calloc(size_t count, size_t size) NO_THROW {
    return allocate(0, size && count > (size_t)-1 / size ? (size_t)-1 : count * size, CALLER);
}

WEAK int posix_memalign(void **start, size_t unit, size_t size) NO_THROW {
    return (*start = allocate(unit, size, CALLER)) ? 0 : ENOMEM;
}

WEAK void free(void *start) NO_THROW {
    int is_tracked = start && lock();
    if (is_tracked) forget(start);
    __libc_free(start);
    if (is_tracked) unlock();
}

WEAK void *realloc(void *old, size_t size) NO_THROW {
    char *start;
    if (!old) return allocate(0, size, CALLER);
    if (!lock()) return __libc_realloc(old, size);
    start = (char *)__libc_realloc(old, size ? padded(size) : 0);
    if (start || !size) {
        size_t old_size = forget(old);
        if (old_size < size) memset(start + old_size, 0, size - old_size);
        if (start) remember(start, size, CALLER);
    }
    unlock();
    return start;
}

/* ---- The roots: global variables, and each thread's variables and calls under way. ---- */

static struct Range roots[MOST_ROOTS];
static volatile int root_count, stopped_threads;
static pthread_t main_thread;

static void add_root(uintptr_t start, uintptr_t end) {
    int index = __sync_fetch_and_add(&root_count, 1);
    if (index >= MOST_ROOTS) syscall(SYS_exit_group, 1);
    roots[index].start = start;
    roots[index].end = end;
}

/* The first object is the executable. Thread-local variables are those of the calling thread. */
static int add_object(struct dl_phdr_info *object, size_t size, void *data) {
    struct Range whole = {(uintptr_t)-1, 0};
    uintptr_t locals = (uintptr_t)object->dlpi_tls_data;
    int index;
    for (index = 0; index < object->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[index];
        uintptr_t start = object->dlpi_addr + segment->p_vaddr, end = start + segment->p_memsz;
        if (segment->p_type == PT_TLS && locals) add_root(locals, locals + segment->p_memsz);
        if (segment->p_type != PT_LOAD) continue;
        if (has_started && segment->p_flags & PF_W) add_root(start, end);
        if (start < whole.start) whole.start = start;
        if (end > whole.end) whole.end = end;
    }
    if (!executable.end) {
        executable = whole;
        load_offset = object->dlpi_addr;
    } else if (object->dlpi_addr == getauxval(AT_BASE)) {
        loader = whole;
    }
    return 0;
}

/* Any other thread than the main one has its variables and its descriptor above its stack. */
static void add_own_stack(uintptr_t bottom) {
    uintptr_t self = (uintptr_t)pthread_self();
    int is_main = self == (uintptr_t)main_thread;
    add_root(bottom, is_main ? (uintptr_t)__libc_stack_end : self + DESCRIPTOR_BYTES);
}

/* The signal has put the thread's registers on its stack. */
static void stop_thread(int number) {
    add_own_stack((uintptr_t)__builtin_frame_address(0));
    __sync_fetch_and_add(&stopped_threads, 1);
    for (;;) syscall(SYS_ppoll, 0, 0, 0, 0, 0);
}

/* Returns how many other threads there are. */
static int signal_other_threads(int number) {
    struct Entry { uint64_t inode, offset; uint16_t length; char type, name[1]; } *entry;
    uint64_t entries[2048];
    long folder = syscall(SYS_openat, AT_FDCWD, "/proc/self/task", O_RDONLY), length, at;
    int count = 0;
    if (folder < 0) syscall(SYS_exit_group, 1);
    length = syscall(SYS_getdents64, folder, entries, sizeof entries);
    for (at = 0; at < length; at += entry->length) {
        long id = 0;
        const char *digit;
        entry = (struct Entry *)((char *)entries + at);
        for (digit = entry->name; *digit >= '0'; digit++) id = 10 * id + *digit - '0';
        if (id && id != syscall(SYS_gettid))
            count += syscall(SYS_tgkill, syscall(SYS_getpid), id, number) == 0;
    }
    syscall(SYS_close, folder);
    return count;
}

/* A main thread that has called `pthread_exit` stays listed, and never answers. */
static void stop_other_threads(void) {
    static struct sigaction action;
    struct timespec moment = {0, 1000000};
    int tries;
    action.sa_handler = stop_thread;
    sigfillset(&action.sa_mask);
    sigaction(SIGURG, &action, 0);
    for (tries = 0; tries < 2000; tries++) {
        int stopped = stopped_threads;
        if (signal_other_threads(SIGURG) <= stopped) return;
        syscall(SYS_ppoll, 0, 0, &moment, 0, 0);
        moment.tv_nsec = 1000000;
    }
}

/* The program's call that is ending it. The frames below that lie over those of functions that
   have returned, whose pointers must not count. */
struct LastCall {
    /* Where `_exit` would return to; 0 if the C library is calling the checker. */
    uintptr_t return_address;
    int has_seen_library;
    uintptr_t registers[16];
};

static _Unwind_Reason_Code add_last_call(struct _Unwind_Context *context, void *data) {
#if defined __x86_64__
    static const int preserved[] = {3, 6, 12, 13, 14, 15};
#elif defined __aarch64__
    static const int preserved[] = {19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29};
#endif
    struct LastCall *call = (struct LastCall *)data;
    uintptr_t address = _Unwind_GetIP(context);
    int is_in_program = is_within(executable, address);
    unsigned index;
    call->has_seen_library |= !is_in_program;
    if (address != call->return_address && !(is_in_program && call->has_seen_library))
        return _URC_NO_REASON;
    for (index = 0; index < sizeof preserved / sizeof *preserved; index++)
        call->registers[index] = _Unwind_GetGR(context, preserved[index]);
    add_root((uintptr_t)call->registers, (uintptr_t)(call->registers + index));
    add_own_stack(_Unwind_GetCFA(context));
    return _URC_END_OF_STACK;
}

/* ---- The search: whatever the roots lead to is not lost. ---- */

static struct Range *unscanned;
static uintptr_t unscanned_count;

static void sift_down(uintptr_t at, uintptr_t count) {
    struct Block moving = blocks[at];
    uintptr_t child;
    for (; (child = 2 * at + 1) < count; at = child) {
        if (child + 1 < count && blocks[child + 1].start > blocks[child].start) child++;
        if (blocks[child].start <= moving.start) break;
        blocks[at] = blocks[child];
    }
    blocks[at] = moving;
}

/* Turns the hash table into a list in order of address. */
static void sort_blocks(void) {
    uintptr_t count = 0, at;
    for (at = 0; at < capacity; at++)
        if (blocks[at].start) blocks[count++] = blocks[at];
    for (at = count / 2; at-- > 0;) sift_down(at, count);
    while (count > 1) {
        struct Block last = blocks[--count];
        blocks[count] = blocks[0];
        blocks[0] = last;
        sift_down(0, count);
    }
}

static void keep(struct Block *block) {
    block->serial = 0;
    unscanned[unscanned_count].start = block->start;
    unscanned[unscanned_count++].end = block->start + block->size;
}

/* A pointer to any part of a block leads to it, and so does one to its end. */
static void scan(struct Range range) {
    const uintptr_t word = sizeof word, lowest = blocks[0].start;
    uintptr_t at;
    for (at = (range.start + word - 1) / word * word; at + word <= range.end; at += word) {
        uintptr_t pointer = *(uintptr_t *)at, low = 0, high = block_count;
        if (pointer < lowest) continue;
        while (high - low > 1) {
            uintptr_t middle = (low + high) / 2;
            if (blocks[middle].start <= pointer) low = middle; else high = middle;
        }
        if (blocks[low].serial && pointer - blocks[low].start <= blocks[low].size)
            keep(&blocks[low]);
    }
}

static void search(void) {
    uintptr_t at;
    sort_blocks();
    unscanned = (struct Range *)new_pages(block_count * sizeof *unscanned);
    for (at = 0; at < block_count; at++)
        if (!blocks[at].serial) keep(&blocks[at]);
    for (at = 0; at < (uintptr_t)root_count; at++) scan(roots[at]);
    while (unscanned_count) scan(unscanned[--unscanned_count]);
}

/* ---- The report. ---- */

static void print_line(const char *opening, const uint32_t *numbers, uint32_t count) {
    char line[128 + 9 * MOST_FRAMES];
    int length = 0, shift;
    while (*opening) line[length++] = *opening++;
    for (; count > 0; count--, numbers++) {
        line[length++] = ' ';
        for (shift = 28; shift >= 0; shift -= 4)
            line[length++] = "0123456789abcdef"[*numbers >> shift & 15];
    }
    line[length++] = '\n';
    syscall(SYS_write, report_descriptor, line, length);
}

static void report(void) {
    uint32_t lost = 0, shown;
    uintptr_t at, last_shown = 0;
    for (at = 0; at < block_count; at++)
        if (blocks[at].serial) blocks[lost++] = blocks[at];
    for (shown = 0; records_calls && shown < lost && shown < MOST_SHOWN; shown++) {
        struct Block *next = 0;
        for (at = 0; at < lost; at++)
            if (blocks[at].serial > last_shown && (!next || blocks[at].serial < next->serial))
                next = &blocks[at];
        last_shown = next->serial;
        if (next->calls) print_line("\n@lost " TOKEN, next->calls->offsets, next->calls->count);
    }
    print_line("\n@leaks " TOKEN, &lost, 1);
}

static void check(void *return_address) {
    struct LastCall call = {(uintptr_t)return_address, 0, {0}};
    char nothing[] = "";
    if (!has_started || !lock()) return;
    /* The C library still points into the text that `strtok` was last given. */
    strtok(nothing, nothing);
    dl_iterate_phdr(add_object, 0);
    _Unwind_Backtrace(add_last_call, &call);
    stop_other_threads();
    if (block_count) search();
    report();
    has_ended = 1;
}

/* It runs after the program's `atexit` functions and the destructors of its global variables. */
__attribute__((destructor(101))) static void on_end(void) { check(0); }

WEAK void _exit(int status) {
    check(CALLER);
    for (;;) syscall(SYS_exit_group, status);
}

WEAK void _Exit(int status) NO_THROW {
    check(CALLER);
    for (;;) syscall(SYS_exit_group, status);
}

/* It runs before the constructors of the program's global variables. With an allocator of the
   program's own the check never starts, and there is no report. */
__attribute__((constructor(101))) static void on_start(void) {
    void *(*volatile in_use)(size_t) = malloc;
    uintptr_t count_before = block_count;
    void *trial = in_use(1);
    if (block_count == count_before) return;
    free(trial);
    main_thread = pthread_self();
    add_root((uintptr_t)main_thread, (uintptr_t)main_thread + DESCRIPTOR_BYTES);
    dl_iterate_phdr(add_object, 0);
    /* The program may close or reopen its stderr. */
    report_descriptor = syscall(SYS_fcntl, 2, F_DUPFD, 63);
    records_calls = getenv("LEAK_STACKS") != 0;
    at_quick_exit(on_end);
    has_started = 1;
}

#ifdef __cplusplus
}
#endif
