//! The problem set inside the binary.

use crate::harness::*;

#[test]
fn a_built_in_problem_is_judged_in_any_folder() {
    let course = Course::empty();
    let solution = in_repository("problems/z-array/solutions/z.c");
    let report = course.report(&["z-array", solution.to_str().unwrap()]);
    accepted(&report);
    assert_eq!(column(&report["groups"], "score"), "0 40 60");
}

#[test]
fn show_prints_the_statement_the_limits_and_the_samples() {
    let shown = Course::empty().judge(&["show", "z-array"]).stdout;
    mentions(&shown, &["The Z array", "256 MiB", "│ aab$aabcc", "│ 9 1 0 0 3 1 0 0 0"]);
    assert!(!shown.contains("```") && !shown.contains("## "), "{shown}");
}

#[test]
fn init_writes_a_workspace_that_serves_from_any_folder_inside_it() {
    let course = Course::empty();
    let built_in = course.judge(&["list", "--json"]).json();
    assert_eq!(course.judge(&["init", "course"]).status, 0);
    let list = || {
        Ran::of(course.command(&["list", "--json"]).current_dir(course.path("course/reference")))
            .json()
    };
    assert_eq!(list(), built_in);

    let manifest = "course/problems/z-array/problem.toml";
    course.write(manifest, course.read(manifest).replace("The Z array", "Changed"));
    mentions(&column(&list()["problems"], "title"), &["Changed"]);
    course.judge(&["init", "course"]).refused(&["z-array/problem.toml is already there"]);
    mentions(&course.read(manifest), &["Changed"]);
}

#[test]
fn settings_alone_keep_the_built_in_problems() {
    let course = Course::empty();
    course.write("judge.toml", "");
    mentions(&course.judge(&["list"]).stdout, &["find-all", "z-array"]);
}
