//! What an import refuses, leaving nothing behind.

use std::os::unix::fs::symlink;

use super::importing::zip;
use super::{add, add_tests, package, succeed};
use crate::harness::{Course, mentions};

#[track_caller]
fn refused(course: &Course, path: &str, phrases: &[&str]) {
    course.judge(&["import", path]).refused(phrases);
    assert!(!course.path("problems").exists());
}

#[test]
fn what_cannot_be_kept_is_refused_by_name() {
    let custom = "validation: custom";
    for (yaml, file, text, phrase) in [
        (
            "problem_format_version: 2025-09\ntype: [multi-pass]",
            "x",
            "",
            "a multi-pass problem cannot be imported",
        ),
        ("type: submit-answer", "x", "", "a submit-answer problem"),
        ("problem_format_version: 2031-01\nnovelty: 1", "x", "", "this is format 2031-01"),
        ("type: scoring\ngrading: {objective: min}", "x", "", "a score to minimise"),
        ("allow_file_writing: true", "x", "", "`allow_file_writing`"),
        ("type: scoring", "data/testdata.yaml", "grading: custom", "a custom grader"),
        (
            "",
            "data/testdata.yaml",
            "grader_flags: always_accept",
            "accepts a solution which fails a test",
        ),
        ("", "data/secret/1.yaml", "args: [a]", "`args`"),
        ("", "data/secret/1.files/a", "", "a test that comes with files"),
        ("", "include/cpp/main.cpp", "", "included with every submission"),
        ("", "static_validator/a.c", "", "a static validator"),
        ("", "domjudge-problem.ini", "special_compare = float", "`special_compare`"),
        (custom, "output_validators/check.py", "", "its language is not configured"),
    ] {
        let course = package(yaml, &[(file, text)]);
        add_tests(&course, "secret/1");
        refused(&course, "sum", &[phrase]);
    }
}

#[test]
fn a_faulty_package_is_refused_with_the_file_the_cause_and_the_remedy() {
    let custom = "validation: custom";
    for (yaml, file, text, phrases) in [
        ("name: a\nlimit: {}", "x", "", ["sum/problem.yaml:2", "did you mean `limits`"]),
        ("name: a\nname: b", "x", "", ["sum/problem.yaml:2", "appears twice"]),
        ("name: [a", "x", "", ["sum/problem.yaml", "cannot be read as YAML"]),
        ("limits: {memory: lots}", "x", "", ["sum/problem.yaml:1", "`lots` is not a size"]),
        (
            "validator_flags: float_tolerence 1",
            "x",
            "",
            ["problem.yaml:1", "did you mean `float_tolerance`"],
        ),
        ("validator_flags: \"\\e[2J\"", "x", "", ["no flag `\\x1b[2J`", "use one of"]),
        ("", ".timelimit", "soon", ["sum/.timelimit", "`soon` is not a time"]),
        (
            &format!("constants: {{a: {}}}", "x".repeat(300)),
            "x",
            "",
            ["sum/problem.yaml:1", "limit of 256 bytes"],
        ),
        ("", "data/secret/2.in", "", ["sum/data/secret/2.in", "add 2.ans"]),
        ("", "data/secret/2.ans", "", ["sum/data/secret/2.ans", "add 2.in"]),
        (custom, "x", "", ["the package has none", "output_validators/"]),
        ("", "output_validators/a.c", "", ["does not ask for", custom]),
        (custom, "output_validators/a.c", "oops", ["does not compile", "mend it"]),
        (
            "",
            "input_validators/a.c",
            "int main(void) { return 43; }",
            ["secret/1 is not valid", "--no-validators"],
        ),
    ] {
        let course = package(yaml, &[(file, text)]);
        add_tests(&course, "secret/1");
        refused(&course, "sum", &phrases);
    }
}

#[test]
fn a_packages_scripts_are_never_run() {
    let course = package("", &[]);
    add_tests(&course, "secret/1");
    let touch = format!("touch {}", course.path("ran").display());
    course.script("sum/input_validators/own/build", &touch);
    mentions(
        &succeed(&course, &["import", "sum"]),
        &["skipped: input_validators/own: it has a build or run script"],
    );
    add(&course, &[("problem.yaml", "validation: custom")]);
    course.script("sum/output_validators/own/run", &touch);
    course
        .judge(&["import", "sum", "--id", "other"])
        .refused(&["output_validators/own", "build or run script"]);
    assert!(!course.path("ran").exists());
}

#[test]
fn no_link_or_name_leads_out_of_a_package() {
    let course = package("", &[("data/secret/1.ans", "")]);
    symlink(course.write("private", ""), course.path("sum/data/secret/1.in")).unwrap();
    refused(&course, "sum", &["sum/data/secret/1.in is a link"]);
    std::fs::remove_file(course.path("sum/data/secret/1.in")).unwrap();
    symlink("..", course.path("sum/data/secret/loop")).unwrap();
    refused(&course, "sum", &["16 levels of folders"]);
    for (member, phrase) in [
        (("../1.in", ""), "leads out of it"),
        (("1.in", "-> ../private"), "1.in is a link"),
        (("1.in", "-> 1.in"), "1.in is a link"),
        (("a/b", "-> ../a"), "a/b is a link"),
    ] {
        zip(&course, "sum.zip", &[member, ("a/1.ans", "")]);
        refused(&course, "sum.zip", &[phrase]);
    }
}

#[test]
fn nothing_is_overwritten_and_no_time_limit_is_made_up() {
    let course = package("", &[]);
    add_tests(&course, "secret/1");
    std::fs::remove_file(course.path("sum/.timelimit")).unwrap();
    refused(&course, "sum", &["has no time limit", "--time"]);
    refused(&course, "judge.toml", &["cannot be read as a zip"]);
    refused(&course, "absent", &["absent", "check the path"]);
    refused(&course, ".", &["holds 1 package", "such as sum"]);
    let stray = course.write("reference/sum.cpp", "");
    refused(&course, "sum", &["reference/sum.cpp is already there"]);
    course.judge(&["new", "sum"]).refused(&["reference/sum.cpp is already there"]);
    std::fs::remove_file(stray).unwrap();
    succeed(&course, &["import", "sum", "--time", "500ms"]);
    course
        .judge(&["import", "sum", "--time", "3"])
        .refused(&["problems/sum is already there", "--id"]);
    mentions(&course.read("problems/sum/problem.toml"), &["time = \"0.5s\""]);
}
