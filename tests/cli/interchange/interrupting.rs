//! An import that does not finish leaves nothing behind.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, SystemTime};

use rustix::process::{Pid, Signal, kill_process};

use super::{add_tests, package, succeed};
use crate::harness::*;

/// Starts an import whose accepted solution never ends, and sends it `signal`.
fn interrupted(signal: Signal) -> Course {
    let waits = c("pause();");
    let course = package("", &[("submissions/accepted/waits.c", &waits), (".timelimit", "600")]);
    add_tests(&course, "secret/1");
    // The tests themselves may have been started with Ctrl-C ignored.
    let mut command = course.program("env");
    let mut judge =
        command.args(["--default-signal", JUDGE, "import", "sum"]).spawn().expect("env");
    wait_until("the solution runs", || course.processes() == [".program"]);
    assert_eq!(entries(&course, "problems").len(), 1);
    kill_process(Pid::from_child(&judge), signal).expect("it is our child");
    assert_eq!(judge.wait().expect("it ends").signal(), Some(signal.as_raw()));
    course
}

fn entries(course: &Course, folder: &str) -> Vec<std::path::PathBuf> {
    let listed = fs::read_dir(course.path(folder)).expect("a folder");
    listed.map(|entry| entry.expect("an entry").path()).collect()
}

#[test]
fn an_interrupted_import_leaves_nothing() {
    for signal in [Signal::INT, Signal::TERM] {
        let course = interrupted(signal);
        assert!(!course.path("problems").exists());
        assert_eq!(entries(&course, "../tmp").len(), 0);
    }
}

#[test]
fn the_draft_of_a_killed_import_is_cleared_away_by_a_later_one() {
    let course = interrupted(Signal::KILL);
    let draft = fs::File::open(&entries(&course, "problems")[0]).unwrap();
    draft.set_modified(SystemTime::now() - Duration::from_secs(3600)).unwrap();
    fs::remove_dir_all(course.path("sum/submissions")).unwrap();
    succeed(&course, &["import", "sum"]);
    assert_eq!(entries(&course, "problems"), [course.path("problems/sum")]);
}
