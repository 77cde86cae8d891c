//! An imported problem scores as its package would.

use super::{add, add_tests, echo_on_import, package, result};
use crate::harness::Course;

const LEGACY: &str = "type: scoring\n";
const CURRENT: &str = "problem_format_version: 2025-09\ntype: scoring\n";
/// A sample, and three groups of which the second has one failing test.
const TESTS: &str =
    "sample/1 secret/a/1 secret/a/2 secret/b/1 secret/b/2x secret/b/3 secret/b/4 secret/c/1";
/// Gives each test the score that its input names.
const SCORER: &str = "#include <stdio.h>\nint main(int n, char **word) {\n\
    char path[4096]; double score = 0; scanf(\"%lf\", &score); \
    sprintf(path, \"%sscore.txt\", word[3]);\n\
    fprintf(fopen(path, \"w\"), \"%f\", score); return 42; }";

fn settle(course: &Course, file: &str, folders: &[(&str, &str)]) {
    for (folder, settings) in folders {
        course.write(&format!("sum/data/{folder}/{file}.yaml"), format!("{{{settings}}}"));
    }
}

#[test]
fn the_legacy_grader_becomes_groups_that_give_the_same_score() {
    let course = package(LEGACY, &[]);
    add_tests(&course, TESTS);
    let (whole, lenient) =
        ("grader_flags: min, accept_score: 20", "grader_flags: accept_if_any_accepted");
    settle(
        &course,
        "testdata",
        &[
            ("", "on_reject: continue, grader_flags: ignore_sample"),
            ("secret/a", whole),
            ("secret/c", whole),
        ],
    );
    for (secret, second, wanted) in [
        (lenient, whole, "WA 40/60"),
        (&format!("{lenient}, on_reject: break"), whole, "WA 20/60"),
        ("grader_flags: sum", whole, "WA 0/60"),
        (lenient, "grader_flags: sum, accept_score: 5", "WA 40/60"),
        (lenient, "grader_flags: always_accept, accept_score: 5", "WA 55/60"),
        (lenient, "grader_flags: always_accept avg, accept_score: 40", "WA 70/80"),
        (lenient, "grader_flags: always_accept, accept_score: 5, on_reject: break", "WA 45/60"),
        (
            "grader_flags: always_accept avg",
            "grader_flags: min, accept_score: 50",
            "WA 13.34/30.01",
        ),
    ] {
        settle(&course, "testdata", &[("secret", secret), ("secret/b", second)]);
        assert_eq!(result(&echo_on_import(&course)), wanted, "{secret}; {second}");
    }
    settle(&course, "testdata", &[("secret", "grader_flags: always_accept max")]);
    course
        .judge(&["import", "sum", "--id", "max"])
        .refused(&["sum/data/secret", "`max` cannot be imported"]);
}

#[test]
fn the_current_keys_become_groups_that_give_the_same_score() {
    let course = package(CURRENT, &[]);
    add_tests(&course, TESTS);
    settle(&course, "test_group", &[("secret/a", "max_score: 10")]);
    for (secret, second, third, wanted) in [
        ("", "", "", "WA 60/100"),
        ("", "score_aggregation: sum", "require_pass: [sample, secret/a]", "WA 90/100"),
        ("", "score_aggregation: min", "require_pass: secret/b", "WA 10/100"),
        ("score_aggregation: pass-fail", "", "", "WA 0/100"),
        ("score_aggregation: min", "", "", "WA 0/10"),
    ] {
        let (second, third) =
            (format!("max_score: 40, {second}"), format!("max_score: 50, {third}"));
        settle(
            &course,
            "test_group",
            &[("secret", secret), ("secret/b", &second), ("secret/c", &third)],
        );
        assert_eq!(result(&echo_on_import(&course)), wanted, "{secret}; {second}; {third}");
    }
    settle(&course, "test_group", &[("secret/c", "max_score: unbounded")]);
    course
        .judge(&["import", "sum", "--id", "endless"])
        .refused(&["sum/data/secret/c", "unbounded score"]);
}

#[test]
fn a_validators_own_scores_are_summed_averaged_or_minimised() {
    let course = package(
        &format!("{LEGACY}validation: custom score"),
        &[("output_validators/scorer.c", SCORER)],
    );
    add(
        &course,
        &[
            ("data/secret/1.in", "10"),
            ("data/secret/1.ans", ""),
            ("data/secret/2.in", "4"),
            ("data/secret/2.ans", ""),
        ],
    );
    for (mode, top, wanted) in
        [("sum", 20, "WA 14/20"), ("avg", 10, "WA 7/10"), ("min", 10, "WA 4/10")]
    {
        let settings = format!(
            "on_reject: continue, grader_flags: accept_if_any_accepted {mode}, range: 0 {top}"
        );
        settle(&course, "testdata", &[("secret", &settings)]);
        assert_eq!(result(&echo_on_import(&course)), wanted, "{mode}");
    }
    settle(&course, "testdata", &[("secret", "range: 0 20")]);
    course
        .judge(&["import", "sum", "--id", "strict"])
        .refused(&["lost when one of them is rejected"]);
}

#[test]
fn a_rounded_score_is_full_and_an_inherited_range_is_not_multiplied() {
    let course = package(
        &format!("{LEGACY}validation: custom score"),
        &[("output_validators/scorer.c", SCORER)],
    );
    for test in ["a/1", "a/2", "b/1"] {
        add(
            &course,
            &[
                (&format!("data/secret/{test}.in"), "33.333333"),
                (&format!("data/secret/{test}.ans"), ""),
            ],
        );
    }
    let lenient = "on_reject: continue, grader_flags: accept_if_any_accepted sum";
    settle(&course, "testdata", &[("secret", &format!("{lenient}, range: 0 100"))]);
    course.judge(&["import", "sum"]).refused(&["more than its `range`"]);
    std::fs::rename(course.path("sum/data/secret/b/1.in"), course.path("sum/data/secret/a/3.in"))
        .unwrap();
    std::fs::rename(course.path("sum/data/secret/b/1.ans"), course.path("sum/data/secret/a/3.ans"))
        .unwrap();
    assert_eq!(result(&echo_on_import(&course)), "AC 100/100");
}

#[test]
fn a_score_in_a_pass_fail_package_is_refused() {
    let files = [
        ("output_validators/scorer.c", SCORER),
        ("submissions/accepted/a.c", super::ECHO),
        ("data/secret/1.in", "1"),
        ("data/secret/1.ans", ""),
    ];
    package("validation: custom", &files).judge(&["import", "sum"]).refused(&["gives scores"]);
}
