//! Groups that demand no leak, no undefined behaviour or no warning. `tests/exercises/quality.rs`
//! has the other languages, and the ways round each demand.

use crate::harness::*;

const GROUPS: &str = "[[groups]]
name = 'open'
points = 30
tests = ['1']
[[groups]]
name = 'secret'
points = 30
hidden = true
[[groups]]
name = 'leaks'
points = 10
demands = ['no-leak']
[[groups]]
name = 'defined'
points = 20
demands = ['no-undefined-behaviour']
tests_of = ['secret']
[[groups]]
name = 'quiet'
points = 10
demands = ['no-warning']
requires = ['open']";

const SLOPPY: &str = r#"#include <stdio.h>
#include <stdlib.h>
int main(void) {
    int *n = malloc(2 * sizeof *n), unread;
    unread = scanf("%d %d", n, n + 1);
    volatile int large = n[0] * 100000;
    printf("%d\n", n[0] + n[1]);
    return large & 0;
}"#;

fn course(settings: &str) -> Course {
    let course = Course::sum("");
    course.problem(
        "sum",
        &format!("{settings}\n{GROUPS}"),
        &[("secret-1", "77777 1\n", "77778\n")],
    );
    course
}

#[test]
fn each_unmet_demand_costs_its_group_and_shows_its_line_but_no_hidden_value() {
    let course = course("");
    let report = course.submit("sum.c", SLOPPY);
    assert_eq!(column(&report["groups"], "verdict"), "AC AC RE RE WA", "{report:#}");
    assert_eq!((text(&report["verdict"]), &report["score"]), ("RE", &60.into()));
    assert_eq!(column(&report["demands"], "test"), "1 null null");
    let lines = [0, 1, 2].map(|demand| column(&report["demands"][demand]["lines"], "line"));
    assert_eq!(lines, ["4", "6", "4"]);
    assert!(!report.to_string().contains("77777"), "{report:#}");

    let drawn = course.judge(&["test", "sum", "sum.c"]).stdout;
    mentions(
        &drawn,
        &["Quality check failed (RE) 60/100", "The leak starts at sum.c:4", "-Wextra"],
    );
    assert!(drawn.matches("sum.c:6").count() == 1 && !drawn.contains("77777"), "{drawn}");

    course.problem("sum", &format!("feedback.crash = false\n{GROUPS}"), &[]);
    let report = course.submit("sum.c", SLOPPY);
    assert_eq!(column(&report["demands"], "lines"), "[] [] []");
    assert_eq!(report["score"], 60);

    // Demands are not checked on tests that fail.
    let report = course.submit("sum.c", "#include <stdio.h>\nint main(void) { puts(\"5\"); }");
    assert_eq!(column(&report["groups"], "verdict"), "AC WA SKIP SKIP AC");
    assert_eq!((text(&report["verdict"]), &report["score"]), ("WA", &40.into()));
}

#[test]
fn demands_are_stated_and_handed_out_but_not_exported() {
    let course = course("");
    let stated = ["Group leaks, worth 10, demands no memory leak.", "main.c -o program -lm -Wall"];
    mentions(&course.judge(&["show", "sum"]).stdout, &stated);
    course.judge(&["export", "sum", "--out", "package"]).refused(&["leaks", "`no-leak`"]);
    assert_eq!(course.judge(&["pack", "--out", "handout"]).status, 0);
    let manifest = course.read("handout/problems/sum/problem.toml");
    mentions(&manifest, &["tests_of = [\"open\"]", "no-warning", "points = 50"]);
    assert!(!manifest.contains("secret") && !manifest.contains("defined"), "{manifest}");
    let shown = Ran::of(course.command(&["show", "sum"]).current_dir(course.path("handout")));
    mentions(&shown.stdout, &stated);
}

#[test]
fn a_demand_that_makes_no_sense_is_refused() {
    let course = Course::sum("");
    for (keys, cause) in [
        ("demands = ['no-leaks']", "no-leak"),
        ("demands = ['no-leak', 'no-leak']", "twice"),
        ("demands = ['no-leak']\nscoring = 'each'", "cannot be shared"),
        ("demands = ['no-leak']\ntests_of = ['b']", "no earlier group"),
        ("tests_of = ['a']", "no `demands`"),
    ] {
        let groups =
            format!("[[groups]]\nname = 'a'\ntests = ['1']\n[[groups]]\nname = 'b'\n{keys}");
        course.problem("sum", &groups, &[]);
        course.judge(&["show", "sum"]).refused(&["problem.toml", cause]);
    }
}
