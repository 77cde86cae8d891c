//! Interactive problems, and who is blamed when a conversation breaks down.

use crate::checkers::helper;
use crate::harness::*;

/// Says the two numbers, far more than a pipe holds of spaces between them, and wants the sum.
const ASKS: &str = r#"FILE *in = fopen(word[1], "r"); long a = number(in), b = number(in);
    printf("%ld %200000ld\n", a, b); fflush(stdout);
    int right = number(stdin) == a + b;"#;

fn interactive(convention: &str, body: &str) -> Course {
    let course = Course::sum(&format!(
        "limits.time = '200ms'\n[interactor]\nprogram = 'talk.c'\nconvention = '{convention}'"
    ));
    course.write("problems/sum/talk.c", helper(body));
    course
}

fn both_conventions() -> [Course; 2] {
    [
        interactive("testlib", &format!("{ASKS} return !right;")),
        interactive("kattis", &format!("{ASKS} return 43 - right;")),
    ]
}

#[test]
fn the_interactor_decides() {
    for course in both_conventions() {
        for flags in [&[][..], &["-j1"], &["--no-sandbox"]] {
            accepted(&course.submit_with(flags, "a.c", c(SOLVE)));
            expect(&course.submit_with(flags, "a.c", c(&SOLVE.replace('+', "*"))), "WA", "");
        }
    }
}

#[test]
fn once_the_interactor_has_rejected_it_is_wa_however_the_solution_ends() {
    let wrong =
        format!("{} fflush(stdout); while (getchar() != EOF) {{}}", SOLVE.replace('+', "*"));
    for course in both_conventions() {
        for ending in ["abort();", "for (;;) { puts(\"1\"); fflush(stdout); }", "for (;;) {}"] {
            expect(&course.submit("a.c", c(&format!("{wrong} {ending}"))), "WA", "");
        }
    }
}

#[test]
fn a_solution_that_leaves_early_or_never_reads_or_flushes_is_wa_or_tle() {
    let course = interactive("kattis", &format!("{ASKS} return 43 - right;"));
    expect(&course.submit("a.c", c("")), "WA", "");
    expect(&course.submit("a.c", c("for (;;) { puts(\"1\"); fflush(stdout); }")), "TLE", "idle");
    expect(
        &course.submit("a.c", c(&format!("{SOLVE} while (getchar() != EOF) {{}}"))),
        "TLE",
        "idle",
    );
}

#[test]
fn a_solution_that_crashes_first_or_after_being_accepted_is_re() {
    let course = interactive("kattis", &format!("{ASKS} assert(right); return 42;"));
    expect(&course.submit("a.c", c("abort();")), "RE", "abort");
    expect(
        &course.submit(
            "a.c",
            c(&format!("{SOLVE} fflush(stdout); while (getchar() != EOF) {{}} return 2;")),
        ),
        "RE",
        "status 2",
    );
}

#[test]
fn an_interactor_that_crashes_or_hangs_is_a_judge_error() {
    for (body, message) in [
        ("abort();", "talk.c failed on test 1"),
        ("return 9;", "status 9"),
        ("for (;;) {}", "CPU time"),
    ] {
        expect(
            &interactive("kattis", body).submit("a.c", c(&format!("{SOLVE} abort();"))),
            "JE",
            message,
        );
    }
}

#[test]
fn a_slow_interactor_is_not_held_against_the_solution() {
    accepted(
        &interactive("kattis", &format!("spend(1600); {ASKS} return 43 - right;"))
            .submit("a.c", c(SOLVE)),
    );
}

#[test]
fn a_testlib_interactor_can_leave_the_verdict_to_a_checker() {
    let course = interactive(
        "testlib",
        r#"puts("2 3"); fflush(stdout); fprintf(fopen(word[2], "w"), "%ld", number(stdin));"#,
    );
    let manifest = course.read("problems/sum/problem.toml");
    course.write("problems/sum/problem.toml", manifest + "[checker]\nprogram = 'check.c'");
    course.write(
        "problems/sum/check.c",
        helper(r#"return number(fopen(word[2], "r")) != number(fopen(word[3], "r"));"#),
    );
    accepted(&course.submit("a.c", c(SOLVE)));
    expect(&course.submit("a.c", c("puts(\"6\");")), "WA", "");
}

#[test]
fn an_interactor_that_is_slower_to_exit_than_a_crash_still_rejects() {
    let course = interactive("testlib", r#"puts("-1"); fflush(stdout); usleep(20000); return 1;"#);
    expect(&course.submit("a.c", c("assert(getchar() != '-');")), "WA", "");
}
