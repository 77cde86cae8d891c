/* Linked into a student's program, as C or as C++, to find where its time and memory go.
   It prints one line to stderr for each sample, which `sample.rs` reads:

       @sample KIND WEIGHT STACK ADDRESS...

   All numbers are hexadecimal. STACK is the bytes of stack in use. The addresses are the calls
   under way, innermost first, as offsets in the executable; 0 is a call in a shared library. */

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <errno.h>
#include <link.h>
#include <malloc.h>
#include <signal.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#include <unwind.h>

enum { MOST_FRAMES = 64, INTERVAL_MICROSECONDS = 1000, HEAP_STEP = 1 << 20 };

/* The weight of TIME is microseconds of CPU time, and that of HEAP is bytes. */
enum Kind { TIME = 1, HEAP = 2, CRASH = 3 };

struct Line {
    char text[17 * (MOST_FRAMES + 8)];
    int length, frames;
    int is_in_signal_handler;
};

static uintptr_t load_offset, executable_end;
static __thread uintptr_t stack_top, sampled_until;
static __thread volatile int is_recording;

static void add_text(struct Line *line, const char *text) {
    while (*text) line->text[line->length++] = *text++;
}

static void add_number(struct Line *line, uint64_t number) {
    int shift = 60;
    while (shift > 0 && number >> shift == 0) shift -= 4;
    add_text(line, " ");
    for (; shift >= 0; shift -= 4)
        line->text[line->length++] = "0123456789abcdef"[number >> shift & 15];
}

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *context, void *data) {
    struct Line *line = (struct Line *)data;
    int was_interrupted = 0;
    uintptr_t address = _Unwind_GetIPInfo(context, &was_interrupted);
    if (was_interrupted) line->is_in_signal_handler = 0;
    if (line->is_in_signal_handler) return _URC_NO_REASON;
    /* A return address may already belong to the line after the call. */
    if (!was_interrupted) address--;
    add_number(line, load_offset <= address && address < executable_end ? address - load_offset : 0);
    return ++line->frames < MOST_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static void record(enum Kind kind, uint64_t weight) {
    struct Line line;
    uintptr_t here = (uintptr_t)&line;
    int saved_errno = errno;
    if (is_recording) return;
    is_recording = 1;
    if (here > stack_top) stack_top = here;
    line.length = line.frames = 0;
    line.is_in_signal_handler = kind != HEAP;
    add_text(&line, "\n@sample");
    add_number(&line, kind);
    add_number(&line, weight);
    /* A crash is handled on a stack of its own. */
    add_number(&line, kind == CRASH ? 0 : stack_top - here);
    _Unwind_Backtrace(add_frame, &line);
    add_text(&line, "\n");
    /* Students name their own functions `write`. */
    syscall(SYS_write, 2, line.text, line.length);
    errno = saved_errno;
    is_recording = 0;
}

static uintptr_t thread_microseconds(void) {
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void on_timer(int number) {
    uintptr_t spent = thread_microseconds() - sampled_until;
    /* A thread that only waits has spent just what the signal cost. */
    if (spent >= INTERVAL_MICROSECONDS / 8) record(TIME, spent);
    sampled_until = thread_microseconds();
}

static void on_crash(int number) {
    record(CRASH, 1);
    syscall(SYS_exit_group, 128 + number);
}

static int find_executable(struct dl_phdr_info *executable, size_t size, void *data) {
    int index;
    load_offset = executable->dlpi_addr;
    for (index = 0; index < executable->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &executable->dlpi_phdr[index];
        uintptr_t end = load_offset + segment->p_vaddr + segment->p_memsz;
        if (segment->p_type == PT_LOAD && end > executable_end) executable_end = end;
    }
    return 1;
}

static void handle(int number, void (*handler)(int), int flags) {
    static struct sigaction action;
    action.sa_handler = handler;
    action.sa_flags = flags;
    sigfillset(&action.sa_mask);
    sigaction(number, &action, 0);
}

/* It runs before the constructors of the student's global variables. */
__attribute__((constructor(101))) static void start(void) {
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
    static char crash_stack[1 << 16];
    static stack_t alternate;
    struct itimerval timer = {{0, INTERVAL_MICROSECONDS}, {0, INTERVAL_MICROSECONDS}};
    unsigned index;
    dl_iterate_phdr(find_executable, 0);
    /* The unwinder may allocate when it is first used, which a signal handler must not. */
    record(HEAP, 0);
    alternate.ss_sp = crash_stack;
    alternate.ss_size = sizeof crash_stack;
    sigaltstack(&alternate, 0);
    for (index = 0; index < sizeof crashes / sizeof *crashes; index++)
        handle(crashes[index], on_crash, SA_ONSTACK);
    /* The wall-clock timer is precise, but signals the main thread. The CPU timer is coarse, but
       signals whichever thread is at work. */
    handle(SIGALRM, on_timer, SA_RESTART);
    handle(SIGPROF, on_timer, SA_RESTART);
    setitimer(ITIMER_REAL, &timer, 0);
    setitimer(ITIMER_PROF, &timer, 0);
}

#ifdef __GLIBC__
#ifdef __cplusplus
#define NO_THROW __THROW
extern "C" {
#else
#define NO_THROW
#endif
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void __libc_free(void *);

static __thread int64_t heap_in_use, heap_recorded;

/* Takes a sample whenever a request would raise the heap's peak by another step. */
static void before_request(size_t size, size_t replaced) {
    const int64_t beyond_any_limit = (int64_t)1 << 50;
    int64_t asked = size < (uint64_t)beyond_any_limit ? (int64_t)size : beyond_any_limit;
    int64_t peak = heap_in_use + asked - (int64_t)replaced;
    if (peak < heap_recorded + HEAP_STEP) return;
    record(HEAP, peak - heap_recorded);
    heap_recorded = peak;
}

static void *counted(void *block) {
    if (block) heap_in_use += malloc_usable_size(block) + sizeof(size_t);
    return block;
}

static void uncount(void *block) {
    if (block) heap_in_use -= malloc_usable_size(block) + sizeof(size_t);
}

/* These are weak, so that a student's own allocator replaces them. */
__attribute__((weak)) void *malloc(size_t size) NO_THROW {
    before_request(size, 0);
    return counted(__libc_malloc(size));
}

__attribute__((weak)) void *calloc(size_t count, size_t size) NO_THROW {
    before_request(count * size, 0);
    return counted(__libc_calloc(count, size));
}

__attribute__((weak)) void *realloc(void *block, size_t size) NO_THROW {
    before_request(size, malloc_usable_size(block));
    uncount(block);
    return counted(__libc_realloc(block, size));
}

__attribute__((weak)) void free(void *block) NO_THROW {
    uncount(block);
    __libc_free(block);
}
#ifdef __cplusplus
}
#endif
#endif
