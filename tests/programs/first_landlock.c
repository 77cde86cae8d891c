/* Preloaded, this makes the kernel seem to have only the first version of Landlock. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stddef.h>
#include <sys/syscall.h>

long syscall(long number, long a, long b, long c, long d, long e, long f) {
    long (*real)(long, ...) = dlsym(RTLD_NEXT, "syscall");
    int asks_version = number == SYS_landlock_create_ruleset && (int)c == 1;
    return asks_version ? 1 : real(number, a, b, c, d, e, f);
}
