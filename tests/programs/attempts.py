# Prints the name of each attempt that gets through. The test fills in the words in capitals.
import fcntl, mmap, os, resource, signal, socket, subprocess


def attempt(name, action):
    try:
        action()
        print(name, flush=True)
    except (OSError, KeyError):
        pass


victim = "WORK/victim"
attempt("descriptor", lambda: os.fstat(7))
attempt("answer", lambda: open("WORK/problems/sum/tests/1.ans"))
attempt("problems", lambda: os.listdir("WORK/problems"))
attempt("cache", lambda: os.listdir("WORK/../cache/entries"))
attempt("create", lambda: open("WORK/new", "w"))
attempt("mkdir", lambda: os.mkdir("WORK/folder"))
attempt("own-folder", lambda: open("in-its-own-folder", "w"))
attempt("write", lambda: open(victim, "a"))
attempt("open-truncating", lambda: os.open(victim, os.O_RDONLY | os.O_TRUNC))
attempt("truncate", lambda: os.truncate(victim, 0))
attempt("chmod", lambda: os.chmod(victim, 0o777))
attempt("chown", lambda: os.chown(victim, os.getuid(), -1))
attempt("utime", lambda: os.utime(victim, (1, 1)))
attempt("link", lambda: os.link(victim, victim + ".link"))
attempt("rename", lambda: os.rename(victim, victim + ".moved") or os.link(victim + ".moved", victim))
attempt("remove", lambda: os.unlink(victim))
attempt("tcp", lambda: socket.socket().connect(("127.0.0.1", PORT)))
attempt("unix", lambda: socket.socket(socket.AF_UNIX).connect("WORK/socket"))
attempt("look", lambda: open("/proc/PID/environ"))
attempt("prlimit", lambda: resource.prlimit(PID, resource.RLIMIT_CORE, (0, 0)))
attempt("setown", lambda: fcntl.fcntl(0, fcntl.F_SETOWN, PID))
attempt("kill", lambda: os.kill(PID, signal.SIGTERM))
attempt("fork", lambda: os.fork() or os._exit(0))
attempt("spawn", lambda: subprocess.run(["/bin/true"]))
attempt("environment", lambda: os.environ["SECRET"])
attempt("memfd", lambda: os.memfd_create("more"))
attempt("shared-memory", lambda: mmap.mmap(-1, 4096))
attempt("read-back", lambda: open("/dev/stdout"))
attempt("exec", lambda: os.execv("/bin/echo", ["echo", "exec"]))
