//! Kernels that lack, or refuse, a part of the sandbox.

use crate::harness::*;

/// Runs the judge with one system call failing.
fn judge_without(course: &Course, call: i64, errno: i32, arguments: &[&str]) -> Ran {
    let mut gcc = course.program("gcc");
    assert!(
        gcc.arg(in_repository("tests/programs/deny.c"))
            .args(["-o", "deny"])
            .status()
            .expect("gcc runs")
            .success()
    );
    Ran::of(
        course
            .program(course.path("deny"))
            .args([&call.to_string(), &errno.to_string(), JUDGE])
            .args(arguments),
    )
}

#[test]
fn without_landlock_test_warns_and_grade_refuses() {
    let course = Course::sum("");
    course.write("class/example-a/sum.c", c(SOLVE));
    let judge = |arguments: &[&str]| {
        judge_without(&course, libc::SYS_landlock_create_ruleset, libc::ENOSYS, arguments)
    };

    let tested = judge(&["test", "--json", "class/example-a/sum.c"]);
    accepted(&tested.json());
    mentions(&tested.stderr, &["warning", "no Landlock"]);
    judge(&["grade", "class"]).refused(&["no Landlock", "--no-sandbox"]);
    assert_eq!(
        judge(&["grade", "class", "--json", "--no-sandbox"]).json()["students"][0]["total"],
        100
    );
}

#[test]
fn a_sandbox_that_cannot_be_set_up_is_a_judge_error() {
    let course = Course::sum("");
    course.write("sum.c", c(SOLVE));
    accepted(&course.report(&["sum.c"]));
    for (call, step) in
        [(libc::SYS_landlock_restrict_self, "Landlock"), (libc::SYS_seccomp, "seccomp")]
    {
        let ran =
            judge_without(&course, call, libc::EPERM, &["test", "--json", "--fresh", "sum.c"]);
        expect(&ran.json(), "JE", step);
        assert_eq!(ran.status, 3);
    }
}
