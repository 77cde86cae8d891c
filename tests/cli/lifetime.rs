//! No process outlives its run, or the judge.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::harness::*;

/// Keeps the compiler busy for minutes, in little memory.
const SLOW_TO_COMPILE: &str = "
    constexpr long spin(long n) {
        long s = 0; for (long i = 0; i < 200000; i++) s += i ^ n; return s;
    }
    template <long N> constexpr long all = spin(N) + all<N - 1>;
    template <> constexpr long all<0> = 0;
    int main() { return all<800> != 0; }";

/// Calls `stop` once on each judge, while a program or a compiler runs, with or without the
/// sandbox. Nothing else would end the judge within the time that the test waits.
fn nothing_survives(signal: Signal, stop: fn(Pid, Signal) -> rustix::io::Result<()>) {
    let cases = [("a.c", c("pause();"), ".program"), ("a.cpp", SLOW_TO_COMPILE.into(), "cc1plus")];
    for (file, source, process) in cases {
        for flag in ["-j1", "--no-sandbox"] {
            let course = Course::sum("[limits]\ntime = 100");
            course.write("judge.toml", "[compile]\ntime = 100");
            course.write(file, &source);
            // A shell starts background jobs with Ctrl-C ignored, and the judge would inherit that.
            let mut judge = course
                .program("env")
                .args(["--default-signal=INT", JUDGE, "test", flag, "sum", file])
                .process_group(0)
                .stdout(Stdio::null())
                .spawn()
                .expect("it starts");
            wait_until("it runs", || course.processes().iter().any(|name| name == process));

            stop(Pid::from_child(&judge), signal).expect("it is ours");
            wait_until("the judge ends", || judge.try_wait().expect("it is ours").is_some());
            let status = judge.wait().expect("it has ended");
            assert_eq!(status.signal(), Some(signal.as_raw()), "{file} {flag}: {status}");
            wait_until("all have gone", || course.processes().is_empty());
        }
    }
}

#[test]
fn ctrl_c_alone_ends_the_judge_and_all_that_it_started() {
    // A terminal signals the whole foreground group.
    nothing_survives(Signal::INT, kill_process_group);
}

#[test]
fn nothing_survives_a_killed_judge() {
    nothing_survives(Signal::KILL, kill_process);
}

#[test]
fn nothing_survives_a_timeout() {
    let course = Course::sum("[limits]\ntime = '100ms'");
    // The usual canary includes <iostream>, which a busy machine may not compile in that time.
    course.write("judge.toml", "compile.time = '700ms'\nlanguages.cpp.canary = 'int main() {}'");
    expect(&course.submit("a.cpp", SLOW_TO_COMPILE), "CE", "time limit of 700 ms");
    assert_eq!(course.processes(), [""; 0]);
    let with_child = c("if (fork() == 0) sleep(100); else for (;;) {}");
    expect(&course.submit_with(&["--no-sandbox"], "a.c", with_child), "TLE", "");
    wait_until("the child has gone", || course.processes().is_empty());
    assert_eq!(std::fs::read_dir(course.path("../tmp")).unwrap().count(), 0);
}
