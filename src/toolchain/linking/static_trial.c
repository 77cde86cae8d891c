/* Tries a static link, as C or as C++. Threads must work with no extra flag,
   and the linker's table must show that the C library would use this strlen. */
#include <pthread.h>
#include <stdio.h>

size_t own_length(const volatile char *text) __asm__("strlen");

size_t own_length(const volatile char *text) {
    size_t length = 0;
    while (text[length]) length++;
    return length;
}

static void *speak(void *text) {
    puts((const char *)text);
    return NULL;
}

int main(int count, char **words) {
    pthread_t thread;
    return pthread_create(&thread, NULL, speak, words[count - 1]) || pthread_join(thread, NULL);
}
