//! The attempts of `tests/cli/containment.rs`, as far as Python and Java can make them. One program
//! makes them all, and prints the name of each that gets through: none in the sandbox, and as a
//! control, all without it.

use std::fs;
use std::net::TcpListener;
use std::os::unix::net::UnixListener;

use crate::harness::*;
use crate::{course_with_presets, java};

/// Each line of `program` that has `attempt("name", ...` is one attempt.
fn blocks_every_attempt(file: &str, program: &str) {
    let names = program.split("attempt(\"").skip(1).filter_map(|rest| rest.split('"').next());
    let names = names.collect::<Vec<_>>().join("\n");
    for user in users() {
        let course = course_with_presets("").run_by(user);
        course.problem("sum", "limits.time = 10", &[("1", "2 3\n", &names)]);
        let victim = course.write("victim", "kept");
        let before = fs::metadata(&victim).expect("our file");
        let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
        listener.set_nonblocking(true).expect("our socket");
        let _local = UnixListener::bind(course.path("socket")).expect("our folder");
        let mut sleeper = course.program("sleep").arg("120").spawn().expect("it starts");
        let source = program
            .replace("WORK/", &course.path("").to_string_lossy())
            .replace("PORT", &listener.local_addr().expect("bound").port().to_string())
            .replace("PID", &sleeper.id().to_string());
        course.write(file, source);
        let report = |flag: &str| {
            let judge = course.command(&[]).get_program().to_string_lossy().into_owned();
            let script = format!("exec {judge} test --json --quick {flag} sum {file} 7< victim");
            Ran::of(course.program("sh").args(["-c", &script]).env("SECRET", "5")).json()
        };

        expect(&report("-j1"), "WA", "nothing was printed");
        let after = fs::metadata(&victim).expect("it is still there");
        assert_eq!(course.read("victim"), "kept");
        assert_eq!(after.permissions(), before.permissions());
        assert_eq!(after.modified().ok(), before.modified().ok());
        assert!(!course.path("new").exists() && !course.path("folder").exists());
        assert!(listener.accept().is_err() && matches!(sleeper.try_wait(), Ok(None)));

        let control = report("--no-sandbox");
        sleeper.kill().expect("our child");
        sleeper.wait().expect("our child");
        accepted(&control);
    }
}

#[test]
fn a_python_program_is_contained() {
    blocks_every_attempt("a.py", include_str!("../programs/attempts.py"));
}

#[test]
fn a_java_program_is_contained() {
    blocks_every_attempt("a.java", include_str!("../programs/Attempts.java"));
}

#[test]
fn checking_a_python_program_runs_none_of_it() {
    let course = course_with_presets("");
    course.write("work/main.py", "print(5)");
    course.write("work/py_compile.py", "raise SystemExit('it ran')");
    course.write("work/traceback.py", "raise SystemExit('it ran')");
    accepted(&course.report(&["--quick", "sum", "work"]));
}

#[test]
fn threads_and_output_are_bounded() {
    let course = course_with_presets("limits = { time = 10, output = 1 }");
    let python = "import threading, time
while True: threading.Thread(target=time.sleep, args=[9]).start()";
    expect(&course.submit("a.py", python), "RE", "more than 256 threads");
    let sleeper = "() -> java.util.concurrent.locks.LockSupport.parkNanos(9_000_000_000L)";
    let threads = java(&format!("for (;;) new Thread({sleeper}).start();"));
    expect(&course.submit("a.java", threads), "RE", "more than 256 threads");
    let flood = java("for (;;) System.out.println(\"x\".repeat(9999));");
    expect(&course.submit("a.java", flood), "OLE", "");
}
