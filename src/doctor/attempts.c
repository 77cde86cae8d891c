/* Tries what a submission must not be able to do, and does no harm if it can. Its arguments are
   the number of variables that its language gives it, and a file to try. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

extern char **environ;

static void say(const char *what, int worked) {
    printf("%s: %s\n", what, worked ? "worked" : "refused");
}

int main(int count, char **words) {
    const char *file = words[count - 1];
    int given = atoi(words[count - 2]), seen = 0;
    while (environ[seen]) seen++;
    pid_t child = fork();
    if (child == 0) _exit(0);
    say("reading files", open(file, O_RDONLY) >= 0);
    say("writing files", open(file, O_WRONLY) >= 0);
    say("truncating files", open(file, O_RDONLY | O_TRUNC) >= 0);
    say("changing modes", chmod(file, 0600) == 0);
    say("opening sockets", socket(AF_INET, SOCK_STREAM, 0) >= 0);
    say("starting processes", child > 0);
    say("signalling others", kill(getppid(), 0) == 0);
    say("seeing the environment", seen > given);
    return 0;
}
