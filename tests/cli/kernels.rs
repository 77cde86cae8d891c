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
    let course = Course::sum("").with_empty_cache();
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
    let course = Course::sum("").with_empty_cache();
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

#[test]
fn with_only_landlocks_first_version_grading_works_and_stays_safe() {
    let course = Course::sum("").with_empty_cache();
    let mut gcc = course.program("gcc");
    gcc.arg(in_repository("tests/programs/first_landlock.c"))
        .args(["-shared", "-fPIC", "-o", "first.so"]);
    assert!(gcc.status().unwrap().success());
    let judge = |arguments: &[&str]| {
        Ran::of(course.command(arguments).env("LD_PRELOAD", course.path("first.so")))
    };

    // That version would let a readable file be emptied, and knows nothing of sockets or signals.
    let readable = course.write("../readable", "kept");
    course.write("judge.toml", format!("languages.c.readable = [{readable:?}]"));
    let attempts = [
        format!("open({readable:?}, O_RDONLY) >= 0"),
        format!(
            "open({readable:?}, O_RDONLY | O_TRUNC) >= 0 || open({readable:?}, 3 | O_TRUNC) >= 0"
        ),
        format!("truncate({readable:?}, 0) == 0"),
        format!("fopen({:?}, \"r\")", course.path("problems/sum/tests/1.ans")),
        "socket(AF_INET, SOCK_STREAM, 0) >= 0".into(),
        "kill(getppid(), 0) == 0".into(),
    ];
    for (number, attempt) in attempts.iter().enumerate() {
        course.write(&format!("class/{number}/sum.c"), c(&format!("if ({attempt}) puts(\"5\");")));
    }
    course.write("class/rust/sum.rs", "fn main() { print!(\"5\") }");
    course.write("class/with-library/sum/src/lib.rs", "pub fn five() -> String { 5.to_string() }");
    course.write("class/with-library/sum/src/main.rs", "fn main() { print!(\"{}\", sum::five()) }");
    let totals =
        |flag| column(&judge(&["grade", "class", "--json", flag]).json()["students"], "total");
    assert_eq!(
        (totals("-j2").as_str(), course.read("../readable").as_str()),
        ("100 0 0 0 0 0 100 100", "kept")
    );
    assert_eq!(totals("--no-sandbox"), ["100"; 8].join(" "));
    // This time the program and its library come from the cache.
    accepted(&judge(&["test", "--json", "--fresh", "sum", "class/with-library/sum"]).json());
    mentions(&judge(&["doctor"]).stdout, &["Landlock version 1;", "Ready to grade"]);
}

#[test]
fn doctor_says_what_works_and_how_to_mend_what_does_not() {
    let course = Course::empty().with_empty_cache();
    let ran = course.judge(&["doctor"]);
    assert!(ran.status == 0 && !ran.stdout.contains('✗'), "{}", ran.stdout);
    mentions(&ran.stdout, &["✓ C gcc", "✓ C++ g++", "✓ Rust rustc", "✓ reading files refused"]);
    mentions(&ran.stdout, &["✓ C checks", "✓ C++ checks", "✓ Rust checks", "✓ stack"]);

    let ran = judge_without(&course, libc::SYS_landlock_create_ruleset, libc::ENOSYS, &["doctor"]);
    assert_eq!(ran.status, 3);
    mentions(
        &ran.stdout,
        &["✗ Landlock", "Linux 5.13", "✗ reading files", "✓ starting processes refused"],
    );
    let ran = Ran::of(course.command(&["doctor"]).env("PATH", "/nowhere"));
    mentions(&ran.stdout, &["✗ C++", "install the package `g++`"]);
}
