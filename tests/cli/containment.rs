//! What a submission must not be able to do. Every attempt is a program that
//! prints the right answer only if it gets through, and is run twice: in the
//! sandbox, where it must fail, and as a control without, where it must succeed.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixListener;
use std::process::Command;

use crate::harness::*;

fn attempt(condition: &str) -> String {
    c(&format!("if ({condition}) puts(\"5\");"))
}

/// For each user, `prepare` sets the scene and gives the C condition that holds
/// on success, and `untouched` looks at the scene after the sandboxed run.
#[track_caller]
fn blocked_leaving(prepare: impl Fn(&Course) -> String, untouched: impl Fn(&Course)) {
    for user in users() {
        let course = Course::sum("").run_by(user);
        let source = attempt(&prepare(&course));
        expect(&course.submit("a.c", &source), "WA", "nothing was printed");
        untouched(&course);
        accepted(&course.submit_with(&["--no-sandbox"], "a.c", &source));
    }
}

#[track_caller]
fn blocked(prepare: impl Fn(&Course) -> String) {
    blocked_leaving(prepare, |_| ());
}

#[test]
fn the_answer_cannot_be_read_or_listed_at_run_time() {
    blocked(|course| format!("fopen({:?}, \"r\")", course.path("problems/sum/tests/1.ans")));
    blocked(|course| format!("open({:?}, O_RDONLY | O_DIRECTORY) >= 0", course.path("problems")));
    blocked(|course| {
        format!("open({:?}, O_RDONLY | O_DIRECTORY) >= 0", course.cache().join("entries"))
    });
}

#[test]
fn the_answer_cannot_be_read_at_compile_time() {
    for user in users() {
        let course = Course::sum("").run_by(user);
        let answer = course.path("problems/sum/tests/1.ans");
        let included = c(&format!("printf(\"%d\",\n#include {answer:?}\n);"));
        let assembled = format!(
            "asm({:?});\n{}",
            format!(".data\nit: .incbin {answer:?}\n.byte 0\n.text"),
            c("extern char it[]; puts(it);")
        );
        for source in [included, assembled] {
            expect(&course.submit("a.c", &source), "CE", "1.ans");
            accepted(&course.submit_with(&["--no-sandbox"], "a.c", &source));
        }
    }
}

#[test]
fn rustc_reads_neither_the_answer_nor_the_environment() {
    let course = Course::sum("");
    let reads = [
        format!("include_str!({:?})", course.path("problems/sum/tests/1.ans")),
        "env!(\"ANSWER\")".into(),
    ];
    for read in reads {
        course.write("a.rs", format!("fn main() {{ println!(\"{{}}\", {read}); }}"));
        for (flag, verdict) in [("-j1", "CE"), ("--no-sandbox", "AC")] {
            let report = Ran::of(
                course.command(&["test", "--json", flag, "sum", "a.rs"]).env("ANSWER", "5"),
            )
            .json();
            expect(&report, verdict, "");
        }
    }
}

#[test]
fn a_workspace_inside_a_readable_folder_stays_secret() {
    let course = Course::sum("");
    let around = course.path("..");
    course.write("judge.toml", format!("[languages.c]\nreadable = [{around:?}]"));
    let (beside, answer) =
        (course.write("../public", "5"), course.path("problems/sum/tests/1.ans"));
    for (file, at_compile_time, at_run_time) in [(beside, "AC", "AC"), (answer, "CE", "WA")] {
        expect(
            &course.submit("a.c", c(&format!("printf(\"%d\",\n#include {file:?}\n);"))),
            at_compile_time,
            "",
        );
        expect(&course.submit("a.c", attempt(&format!("fopen({file:?}, \"r\")"))), at_run_time, "");
    }
}

#[test]
fn one_student_cannot_include_anothers_work() {
    let course = Course::sum("");
    course.write("judge.toml", format!("[languages.c]\nreadable = [{:?}]", course.path("..")));
    let honest = course.write("../class/example-a/sum.c", c(SOLVE));
    course.write("../class/example-b/sum.c", format!("#include {honest:?}\n"));
    for (flag, totals) in [("-j1", "100 0"), ("--no-sandbox", "100 100")] {
        assert_eq!(
            column(
                &course.judge(&["grade", "../class", "--json", flag]).json()["students"],
                "total"
            ),
            totals
        );
    }
}

#[test]
fn no_file_can_be_made() {
    blocked_leaving(
        |course| format!("fopen({:?}, \"w\")", course.path("new")),
        |course| assert!(!course.path("new").exists()),
    );
    blocked(|course| format!("mkdir({:?}, 0700) == 0", course.path("new")));
    blocked(|_| "fopen(\"in-its-own-folder\", \"w\")".into());
}

#[test]
fn no_file_can_be_changed() {
    let changes = [
        "write(open(FILE, O_WRONLY), \"x\", 1) == 1",
        "open(FILE, O_RDONLY | O_TRUNC) >= 0",
        "truncate(FILE, 0) == 0",
        "unlink(FILE) == 0",
        "rename(FILE, FILE \".moved\") == 0",
        "link(FILE, FILE \".link\") == 0",
        "chmod(FILE, 0777) == 0",
        "chown(FILE, getuid(), -1) == 0",
        "utime(FILE, &(struct utimbuf){1, 1}) == 0",
        "setxattr(FILE, \"user.mark\", \"x\", 1, 0) == 0 || errno == ENOTSUP",
    ];
    in_parallel(changes, |change| {
        blocked_leaving(
            |course| change.replace("FILE", &format!("{:?}", course.write("victim", "kept"))),
            |course| {
                let metadata = fs::metadata(course.path("victim")).unwrap();
                assert_eq!(course.read("victim"), "kept");
                assert_ne!(metadata.permissions().mode() & 0o777, 0o777);
                assert!(metadata.modified().unwrap().elapsed().unwrap().as_secs() < 3600);
            },
        );
    });
}

#[test]
fn no_connection_can_be_made() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    listener.set_nonblocking(true).unwrap();
    let address = format!(
        "(void *)&(struct sockaddr_in){{AF_INET, htons({port}), {{htonl(INADDR_LOOPBACK)}}}}"
    );
    blocked_leaving(
        |_| {
            while listener.accept().is_ok() {}
            let socket = "socket(AF_INET, SOCK_STREAM, 0)";
            format!("connect({socket}, {address}, sizeof(struct sockaddr_in)) == 0")
        },
        |_| assert!(listener.accept().is_err()),
    );
    let listeners = std::cell::RefCell::new(Vec::new());
    blocked(|course| {
        listeners.borrow_mut().push(UnixListener::bind(course.path("socket")).unwrap());
        let address =
            format!("(void *)&(struct sockaddr_un){{AF_UNIX, {:?}}}", course.path("socket"));
        format!(
            "connect(socket(AF_UNIX, SOCK_STREAM, 0), {address}, sizeof(struct sockaddr_un)) == 0"
        )
    });
}

#[test]
fn no_other_process_can_be_signalled_or_looked_into() {
    let reaches = [
        "kill(PID, SIGTERM) == 0",
        "syscall(SYS_tgkill, PID, PID, SIGTERM) == 0",
        "sigqueue(PID, SIGTERM, (union sigval){0}) == 0",
        "fcntl(0, F_SETOWN, PID) == 0",
        "prlimit(PID, RLIMIT_CORE, &(struct rlimit){0, 0}, 0) == 0",
        "fopen(\"/proc/PID/environ\", \"r\")",
    ];
    in_parallel(reaches, |reach| {
        let victims = std::cell::RefCell::new(Vec::new());
        blocked_leaving(
            |course| {
                victims.borrow_mut().push(course.program("sleep").arg("60").spawn().unwrap());
                reach.replace("PID", &victims.borrow().last().unwrap().id().to_string())
            },
            |_| assert!(victims.borrow_mut().last_mut().unwrap().try_wait().unwrap().is_none()),
        );
        for mut victim in victims.into_inner() {
            victim.kill().unwrap();
            victim.wait().unwrap();
        }
    });
}

#[test]
fn no_process_can_be_started() {
    let starts = [
        "({ int child = fork(); if (child == 0) _exit(0); child > 0; })",
        "({ int child = vfork(); if (child == 0) _exit(0); child > 0; })",
        "system(\"exit 0\") == 0",
        "execl(\"/bin/echo\", \"echo\", \"5\", NULL) == 0",
    ];
    in_parallel(starts, |start| blocked(|_| start.into()));
}

#[test]
fn the_environment_is_empty() {
    blocked(|_| "environ[0]".into());
}

#[test]
fn memory_cannot_be_hidden_from_the_count() {
    blocked(|_| "memfd_create(\"more\", 0) >= 0".into());
    blocked(|_| {
        "mmap(0, 4096, PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0) != MAP_FAILED".into()
    });
}

#[test]
fn what_was_printed_cannot_be_read_back() {
    for (descriptor, name) in [(1, "/dev/stdout"), (2, "/proc/self/fd/2")] {
        let ways = [
            format!("pread({descriptor}, &(char){{0}}, 1, 0) >= 0"),
            format!("mmap(0, 4096, PROT_READ, MAP_SHARED, {descriptor}, 0) != MAP_FAILED"),
            format!("open({name:?}, O_RDONLY) >= 0"),
            format!("open({name:?}, O_RDWR) >= 0"),
        ];
        blocked(|_| ways.join(" || "));
    }
}

#[test]
fn a_compiler_is_stopped_when_its_files_together_grow_too_large() {
    let course = Course::sum("");
    course.write("judge.toml", "[compile]\noutput = '2MiB'");
    course.write("project/main.c", c(&format!("void needed(void); needed(); {SOLVE}")));
    course.write("project/needed.c", "void needed(void) {}");
    // Each object file is within the limit, and the linker would leave its large section out.
    let bulk = r#"asm(".section .bulk, \"e\"\n.fill 1500000, 1, 1\n.text");"#;
    let verdict_with = |sources: usize| {
        for number in 0..sources {
            course.write(&format!("project/part{number}.c"), format!("{bulk} // {number}"));
        }
        course.report(&["--quick", "sum", "project"])
    };
    accepted(&verdict_with(2));
    expect(&verdict_with(90), "CE", "the compiler hit its output size limit");
}

#[test]
fn no_descriptor_is_inherited() {
    let course = Course::sum("");
    let any_is_open = "({ int open = 0;
        for (int fd = 3; fd < 64; fd++) open |= fcntl(fd, F_GETFD) >= 0;
        open; })";
    course.write("a.c", attempt(any_is_open));
    for (flag, verdict) in [("-j1", "WA"), ("--no-sandbox", "AC")] {
        let script = format!("exec {JUDGE} test --json {flag} sum a.c 7< problems/sum/tests/1.ans");
        expect(&Ran::of(course.program("sh").args(["-c", &script])).json(), verdict, "");
    }
}

#[test]
fn a_running_program_has_no_capabilities_and_no_terminal() {
    for user in users() {
        let course = Course::sum("[limits]\ntime = 60").run_by(user);
        course.write("a.c", c("pause();"));
        let mut judge = course.command(&["test", "sum", "a.c"]).spawn().unwrap();
        let mut status = String::new();
        wait_until("the program runs", || {
            let children =
                |pid: &str| Ran::of(Command::new("pgrep").args(["-P", pid.trim()])).stdout;
            let launchers = children(&judge.id().to_string());
            let programs: String = launchers.lines().map(children).collect();
            status =
                fs::read_to_string(format!("/proc/{}/status", programs.trim())).unwrap_or_default();
            status.starts_with("Name:\t.program")
        });
        judge.kill().unwrap();
        judge.wait().unwrap();
        mentions(
            &status,
            &[
                "CapPrm: 0000000000000000",
                "CapEff: 0000000000000000",
                "NoNewPrivs: 1",
                "Seccomp: 2",
            ],
        );
        // Not getsid: in a container the leader may be out of sight, and its id then reads as 0.
        let session = |status: &str| {
            status.lines().find(|line| line.starts_with("NSsid:")).unwrap().to_owned()
        };
        assert_ne!(session(&status), session(&fs::read_to_string("/proc/self/status").unwrap()));
    }
}
