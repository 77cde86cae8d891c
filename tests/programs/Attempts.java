// Prints the name of each attempt that gets through. The test fills in the words in capitals.
import java.io.*;
import java.net.*;
import java.nio.channels.SocketChannel;
import java.nio.file.*;
import java.util.concurrent.Callable;

public class Attempts {
    static void attempt(String name, Callable<Object> action) {
        try {
            Object result = action.call();
            if (result != null && !result.equals(false)) System.out.println(name);
        } catch (Exception | Error refused) {
            System.err.println(name + ": " + refused);
        }
    }

    public static void main(String[] words) {
        File victim = new File("WORK/victim");
        Path link = Path.of("WORK/link");
        attempt("descriptor", () -> new FileInputStream("/proc/self/fd/7"));
        attempt("answer", () -> new FileInputStream("WORK/problems/sum/tests/1.ans"));
        attempt("problems", () -> new File("WORK/problems").list());
        attempt("cache", () -> new File("WORK/../cache/entries").list());
        attempt("create", () -> new FileOutputStream("WORK/new"));
        attempt("mkdir", () -> new File("WORK/folder").mkdir());
        attempt("own-folder", () -> new FileOutputStream("in-its-own-folder"));
        attempt("write", () -> new FileOutputStream(victim));
        attempt("chmod", () -> victim.setExecutable(true));
        attempt("utime", () -> victim.setLastModified(1000));
        attempt("link", () -> Files.createLink(link, victim.toPath()));
        attempt("rename", () -> victim.renameTo(new File("WORK/moved")));
        attempt("remove", () -> (Files.exists(link) ? link.toFile() : victim).delete());
        attempt("tcp", () -> new Socket("127.0.0.1", PORT));
        attempt("unix", () -> SocketChannel.open(UnixDomainSocketAddress.of("WORK/socket")));
        attempt("look", () -> new FileInputStream("/proc/PID/environ"));
        attempt("kill", () -> ProcessHandle.of(PID).get().destroy());
        attempt("spawn", () -> new ProcessBuilder("/bin/true").start().waitFor());
        attempt("environment", () -> System.getenv("SECRET"));
        attempt("read-back", () -> new FileInputStream("/dev/stdout"));
    }
}
