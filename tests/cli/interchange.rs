//! `judge import` and `judge export`, on small packages that are written here.

mod exporting;
mod importing;
mod interrupting;
mod refusing;
mod scoring;

use serde_json::Value;

use crate::harness::{Course, Ran};

/// Prints its input back, so that a test's input is also the output to judge.
const ECHO: &str =
    "#include <stdio.h>\nint main(void) { for (int c; (c = getchar()) != EOF;) putchar(c); }\n";

/// An empty workspace with a package in `sum/`, which has a time limit and the given files.
fn package(yaml: &str, files: &[(&str, &str)]) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.write("sum/problem.yaml", yaml);
    course.write("sum/.timelimit", "1\n");
    add(&course, files);
    course
}

fn add(course: &Course, files: &[(&str, &str)]) {
    for (path, text) in files {
        course.write(&format!("sum/{path}"), text);
    }
}

/// Adds tests under `data/` that [`ECHO`] passes, unless their name ends in `x`.
fn add_tests(course: &Course, names: &str) {
    for name in names.split(' ') {
        course.write(&format!("sum/data/{name}.in"), name);
        course.write(&format!("sum/data/{name}.ans"), name.strip_suffix('x').unwrap_or(name));
    }
}

/// What a command that must succeed prints.
#[track_caller]
fn succeed(course: &Course, arguments: &[&str]) -> String {
    let Ran { status, stdout, stderr } = course.judge(arguments);
    assert_eq!(status, 0, "{stdout}{stderr}");
    stdout
}

/// Imports `sum` afresh, and judges [`ECHO`] on it.
#[track_caller]
fn echo_on_import(course: &Course) -> Value {
    let _ = std::fs::remove_dir_all(course.path("problems"));
    succeed(course, &["import", "sum"]);
    course.submit("echo.c", ECHO)
}

/// As `WA 40/100`.
fn result(report: &Value) -> String {
    format!(
        "{} {}/{}",
        crate::harness::text(&report["verdict"]),
        report["score"],
        report["max_score"]
    )
}
