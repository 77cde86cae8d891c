//! No process outlives its run, or the judge.

use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::*;

/// Keeps the compiler busy for minutes, in little memory.
const SLOW_TO_COMPILE: &str = "
    constexpr long spin(long n) { long s = 0; for (long i = 0; i < 200000; i++) s += i ^ n; return s; }
    template <long N> constexpr long all = spin(N) + all<N - 1>;
    template <> constexpr long all<0> = 0;
    int main() { return all<800> != 0; }";

#[test]
fn nothing_survives_an_interrupted_or_killed_judge() {
    let cases = [("a.c", c("pause();"), ".program"), ("a.cpp", SLOW_TO_COMPILE.into(), "cc1plus")];
    for (file, source, process) in cases {
        for flag in ["-j1", "--no-sandbox"] {
            for signal in [Signal::INT, Signal::KILL] {
                let course = Course::sum("[limits]\ntime = 100");
                course.write(file, &source);
                let mut judge = course
                    .command(&["test", flag, "sum", file])
                    .stdout(Stdio::null())
                    .spawn()
                    .unwrap();
                wait_until("it runs", || course.processes().iter().any(|name| name == process));
                kill_process(Pid::from_child(&judge), signal).unwrap();
                // A shell starts background jobs with Ctrl-C ignored, and children inherit that.
                std::thread::sleep(std::time::Duration::from_millis(50));
                judge.kill().unwrap();
                judge.wait().unwrap();
                wait_until("all have gone", || course.processes().is_empty());
            }
        }
    }
}

#[test]
fn nothing_survives_a_timeout() {
    let course = Course::sum("[limits]\ntime = '100ms'");
    course.write("judge.toml", "[compile]\ntime = '700ms'");
    expect(&course.submit("a.cpp", SLOW_TO_COMPILE), "CE", "time limit of 700 ms");
    assert_eq!(course.processes(), [""; 0]);
    let with_child = c("if (fork() == 0) sleep(100); else for (;;) {}");
    expect(&course.submit_with(&["--no-sandbox"], "a.c", with_child), "TLE", "");
    wait_until("the child has gone", || course.processes().is_empty());
    assert_eq!(std::fs::read_dir(course.path("../tmp")).unwrap().count(), 0);
}
