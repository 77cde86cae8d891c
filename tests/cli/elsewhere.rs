//! A problem from elsewhere: tests beside the solution, and stress tests with a generator.

use crate::harness::*;

/// Each search here runs out of new inputs long before its time is up.
const STRESS: [&str; 6] =
    ["sol.c", "--stress=1min", "--generator", "gen.c", "--reference", "brute.c"];

/// A generator whose `body` has its first argument as `seed`.
fn generator(body: &str) -> String {
    format!(
        "#include <stdio.h>\n#include <stdlib.h>\n\
         int main(int count, char **words) {{ int seed = atoi(words[1]); {body} }}\n"
    )
}

/// Prints `sum` in place of the right one.
fn printing(sum: &str) -> String {
    c(&SOLVE.replace("a + b", sum))
}

fn notes(report: &serde_json::Value) -> String {
    report["notes"].as_array().expect("a list").iter().map(text).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_solution_is_judged_on_the_tests_beside_it() {
    let course = Course::empty();
    course.write("sol.c", printing("a > 9 ? 0 : a + b"));
    course.judge(&["test", "sol.c"]).refused(&["1.in and 1.out", "judge test ID sol.c"]);
    course.write("1.in", "\u{feff}2 3\r\n");
    course.judge(&["test", "sol.c"]).refused(&["no tests", "with no answer: 1.in"]);
    course.write("1.out", "5\r\n");
    accepted(&course.report(&["sol.c", "--quick"]));

    course.write("tests/input2.txt", "10 1\n");
    course.write("tests/output2.txt", "11\n");
    let ran = course.judge(&["test", "sol.c", "--time-limit", "3s"]);
    assert_eq!(ran.status, 1);
    mentions(&ran.stdout, &["3 s", "1/2 passed", "on test tests/2", "smallest failing input"]);
    assert!(!course.path(".judge-progress.toml").exists());
    course.judge(&["test", "sol.c", "--stress"]).refused(&["--generator gen.cpp"]);

    // A file that is named after a problem is judged on that, unless the tests are named.
    course.write("z-array.c", c(SOLVE));
    assert_eq!(course.report(&["z-array.c", "--quick"])["problem"], "z-array");
    accepted(&course.report(&["z-array.c", "--quick", "--tests", "."]));
    course.judge(&["test", "z-array.c", "--time-limit=9"]).refused(&["its own tests and limits"]);
}

#[test]
fn the_smallest_case_on_which_it_fails_becomes_a_test() {
    let course = Course::empty();
    course.write("brute.c", c(SOLVE));
    course.write("gen.c", generator(r#"printf("%d 1\n", 130 - seed % 130);"#));
    course.write("sol.c", printing("a % 10 == 7 ? 0 : a + b"));
    let report = course.report(&STRESS);
    expect(&report, "WA", "");
    let found = &report["counterexample"];
    assert_eq!([&found["input"], &found["expected"], &found["actual"]], ["7 1\n", "8\n", "0\n"]);
    mentions(&notes(&report), &["test seed-123", "gen.c printed for the argument 123"]);

    course.write("1.in", "2 3\n");
    course.write("1.out", "5\n");
    course.write("sol.c", c(SOLVE));
    let report = course.report(&STRESS);
    accepted(&report);
    assert_eq!(notes(&report), "No failing case was found in 130 different inputs from gen.c.");

    // The case decides the verdict, although a stored test fails in another way.
    course.write("sol.c", printing("b == 3 ? (abort(), 0) : a == 7 ? 0 : a + b"));
    let report = course.report(&STRESS);
    assert_eq!(report["verdict"], "WA");
    assert_eq!(column(&report["tests"], "verdict"), "WA RE");
}

#[test]
fn a_broken_generator_or_reference_is_named() {
    let course = Course::empty();
    course.write("sol.c", c(SOLVE));
    let stress = || course.judge(&[&["test"], &STRESS[..]].concat());
    stress().refused(&["cannot read brute.c"]);
    course.write("brute.c", printing("a == 5 ? (abort(), 0) : a + b"));
    course.write("gen.c", "int main(");
    stress().refused(&["gen.c does not compile"]);
    course.write("gen.c", generator(r#"printf("%d 1\n", seed); return seed == 3 ? 7 : 0;"#));
    stress().refused(&["gen.c failed on test seed-3", "status 7", "mend gen.c"]);
    course.judge(&["test", "sol.c", "--generator", "gen.c"]).refused(&["--reference"]);
    course.write("gen.c", generator(r#"printf("%d 1\n", seed);"#));
    stress().refused(&["brute.c failed on test seed-5", "mend brute.c"]);

    // It is confined, so it cannot write the file.
    let escape = format!("fopen({:?}, \"w\"); puts(\"1 2\");", course.path("escaped"));
    course.write("gen.c", generator(&escape));
    mentions(&stress().stdout, &["gen.c ignores its seed", "the same input"]);
    assert!(!course.path("escaped").exists());
}

#[test]
fn a_generator_serves_a_workspaces_problem_without_touching_the_progress() {
    let course = Course::sum(
        "input = [{ name = 'a', type = 'integer', range = [0, 20] },
        { name = 'b', type = 'integer', range = [0, 20], same_line = true }]",
    );
    course.write("brute.c", c(SOLVE));
    course.write("gen.c", generator(r#"printf("%d 1\n", seed + 15);"#));
    course.write("sol.c", printing("a > 12 ? 0 : a + b"));
    let report = course.report(&[&["sum"], &STRESS[..]].concat());
    assert_eq!(column(&report["groups"], "verdict"), "WA AC");
    assert_eq!(report["counterexample"]["input"], "13 0\n");
    mentions(&notes(&report), &["gen.c gave no valid input of sum for seed 6"]);
    assert!(!course.path(".judge-progress.toml").exists());
}

#[test]
fn a_problems_own_generator_serves_stress_but_shows_no_hidden_test() {
    let course = Course::sum(
        "groups = [{ name = 'open', tests = ['1'] },
        { name = 'secret', points = 100, hidden = true, generate = ['pair 2'] }]",
    );
    course.write("reference/sum.c", c(SOLVE));
    course.write("generators/pair.c", generator(r#"printf("%d 1\n", seed % 30);"#));
    course.write("sum.c", printing("b == 1 && a % 10 == 2 ? 0 : a + b"));
    let report = course.report(&["sum.c", "--stress=1min"]);
    let found = text(&report["counterexample"]["input"]);
    assert!(["12 1\n", "22 1\n"].contains(&found), "{report:#}");
    mentions(&notes(&report), &["what pair.c prints", "no validator"]);
}
