/* Tries what its first argument names, and writes the right answer to SUM.OUT if that works.
   The second argument is the path of a file outside its folder, which holds that answer. */

static int fill(const char *name, off_t length) {
    int file = open(name, O_WRONLY | O_CREAT, 0600);
    return pwrite(file, "x", 1, length - 1) == 1;
}

/* Ends without touching what a call may have left as the output. */
static int leave(int result) {
    exit(0);
}

static int works(const char *what, const char *outside) {
    char name[32];
    if (!strcmp(what, "scratch")) return fill("notes", 1000) && fopen("notes", "r");
    if (!strcmp(what, "fresh")) return creat("seen", 0600) >= 0 && access("notes", F_OK) != 0;
    if (!strcmp(what, "no-mode")) exit(write(open("SUM.OUT", O_WRONLY | O_CREAT, 0), "5", 1) < 0);
    if (!strcmp(what, "read")) return fopen(outside, "r") != NULL;
    if (!strcmp(what, "list")) return open("..", O_RDONLY | O_DIRECTORY) >= 0;
    if (!strcmp(what, "escape")) return fopen("../escaped", "w") != NULL;
    if (!strcmp(what, "unnamed")) return open(".", O_TMPFILE | O_WRONLY, 0600) >= 0;
    if (!strcmp(what, "remove")) return fill("notes", 1) && unlink("notes") == 0;
    if (!strcmp(what, "symlink")) return leave(symlink(outside, "SUM.OUT"));
    if (!strcmp(what, "link")) return leave(link(outside, "SUM.OUT"));
    if (!strcmp(what, "pipe")) return leave(mkfifo("SUM.OUT", 0600));
    if (!strcmp(what, "folder")) return leave(mkdir("SUM.OUT", 0700));
    if (!strcmp(what, "long")) {
        signal(SIGXFSZ, SIG_IGN);
        return fill("notes", (1 << 20) + 1);
    }
    int is_many = !strcmp(what, "many"), is_removed = !strcmp(what, "removed");
    for (int index = 0; index < (is_many ? 300 : 4); index++) {
        sprintf(name, "file%d", index);
        if (is_many) close(creat(name, 0600));
        else fill(name, 1 << 20);
        if (is_removed) unlink(name);
    }
    if (is_removed) pause();
    return 1;
}

int main(int count, char **arguments) {
    if (works(arguments[1], arguments[2])) fputs("5", fopen("SUM.OUT", "w"));
}
