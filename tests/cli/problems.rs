//! The problem format: groups, scores, references, generators and descriptions.

use crate::harness::*;

/// A problem whose tests the program of [`obedient`] passes or fails as their inputs say.
fn scripted(settings: &str, tests: &[(&str, &str)]) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    let tests: Vec<_> = tests.iter().map(|&(name, input)| (name, input, "ok")).collect();
    course.problem("sum", settings, &tests);
    course
}

fn obedient() -> String {
    c(r#"char s[9]; scanf("%s", s); if (*s == 's') spend(200); if (*s == 'c') abort(); puts(s);"#)
}

#[test]
fn with_no_groups_the_tests_share_a_hundred_points() {
    let course = scripted("", &[("10", "ok"), ("2", "no"), ("sample", "ok")]);
    let report = course.submit("a.c", obedient());
    assert_eq!(column(&report["tests"], "name"), "sample 2 10");
    assert_eq!(column(&report["tests"], "verdict"), "AC WA AC");
    assert_eq!((&report["score"], &report["max_score"]), (&66.67.into(), &100.into()));
}

#[test]
fn groups_score_all_or_each_and_wait_for_those_they_require() {
    let groups = "groups = [
        { name = 'a', points = 10 },
        { name = 'b', points = 20 },
        { name = 'c', points = 30, scoring = 'each', requires = ['a'] },
        { name = 'd', points = 40, requires = ['b'] },
        { name = 'e', points = 50, requires = ['d'], tests = ['last*'] },
    ]";
    let tests = [
        ("sample-1", "ok"),
        ("a", "ok"),
        ("b-1", "slow"),
        ("b-2", "crash"),
        ("b-3", "ok"),
        ("c/1", "crash"),
        ("c/2", "ok"),
        ("d-1", "ok"),
        ("last", "ok"),
    ];
    let course = scripted(groups, &tests);
    for workers in ["-j1", "-j4"] {
        let report = course.submit_with(&[workers, "--fresh"], "a.c", obedient());
        assert_eq!(column(&report["tests"], "verdict"), "AC AC WA SKIP SKIP RE AC SKIP SKIP");
        assert_eq!(column(&report["tests"], "group"), "sample a b b b c c d e");
        assert_eq!(column(&report["groups"], "score"), "0 10 0 15 0 0");
        assert_eq!(
            (text(&report["verdict"]), &report["score"], &report["max_score"]),
            ("WA", &25.into(), &150.into())
        );
    }
}

#[test]
fn the_answer_is_the_stored_one_or_else_the_references() {
    let course = Course::sum("");
    course.write("reference/sum.rs", REFERENCE);
    course.write("problems/sum/tests/2.in", "10 20\n");
    course.write("problems/sum/tests/3.in", "1 1\n");
    course.write("problems/sum/tests/3.out", "11\n");
    assert_eq!(column(&course.submit("a.c", c(SOLVE))["tests"], "verdict"), "AC AC WA");
}

#[test]
fn a_failing_or_missing_reference_is_a_judge_error() {
    let course = Course::sum("");
    course.write("problems/sum/tests/2.in", "10 20\n");
    expect(&course.submit("a.c", c(SOLVE)), "JE", "reference/sum.rs");
    for (reference, cause) in
        [("fn main() { panic!() }", "failed on test 2: it panicked"), ("fn", "does not compile")]
    {
        course.write("reference/sum.rs", reference);
        // Even after a wrong answer, the mark cannot be known.
        expect(&course.submit("a.c", c("")), "JE", &format!("reference/sum.rs {cause}"));
    }
}

#[test]
fn random_and_generated_tests_are_answered_by_the_reference() {
    let group = "[[groups]]\nname = 'g'\npoints = 7\nscoring = 'each'\ntests = ['1']
        random = { count = 2, a = { range = [500, 600] } }\ngenerate = ['pair 4', 'big: pair 900']";
    let course = Course::sum(&format!("{TWO_NUMBERS}\n{group}"));
    course.write("reference/sum.rs", REFERENCE);
    course.write(
        "generators/pair.c",
        "int main(int n, char **v) { __builtin_printf(\"%s %s\\n\", v[1], v[1]); }",
    );
    accepted(&course.submit("a.c", c(SOLVE)));
    let report = course.submit("a.c", c(&SOLVE.replace("a + b", "a < 500 ? a + b : 0")));
    assert_eq!(column(&report["tests"], "name"), "1 g-random-1 g-random-2 g-generated-1 g-big");
    assert_eq!(column(&report["tests"], "verdict"), "AC WA WA AC WA");

    course.write("generators/pair.c", "int main() { __builtin_puts(\"1 7\"); }");
    expect(
        &course.submit("a.c", c(SOLVE)),
        "JE",
        "problem.toml:12: test g-generated-1 is not valid: line 1: `b` is 7, outside 0 to 6",
    );
    course.write("generators/pair.c", "int main() { return 4; }");
    expect(&course.submit("a.c", c(SOLVE)), "JE", "generators/pair.c failed on test g-generated-1");
}

#[test]
fn a_stored_test_must_fit_its_groups_bounds() {
    let course = Course::sum(TWO_NUMBERS);
    accepted(&course.submit("a.c", c(SOLVE)));
    course.problem(
        "sum",
        &format!(
            "{TWO_NUMBERS}\ngroups = [{{ name = '1', input = {{ a = {{ range = [3, 9] }} }} }}]"
        ),
        &[],
    );
    expect(&course.submit("a.c", c(SOLVE)), "JE", "problems/sum/tests/1.in:1: test 1 is not valid");
}

#[test]
fn a_problem_takes_its_default_limits_from_judge_toml() {
    let course = Course::sum("[limits]\nmemory = '32MiB'");
    course.write("judge.toml", "[limits]\ntime = 2.5\nmemory = 512");
    let listed = &course.judge(&["list", "--json"]).json()["problems"][0];
    assert_eq!(
        (&listed["time_limit_ms"], &listed["memory_limit_kib"]),
        (&2500.into(), &32768.into())
    );
}

#[test]
fn a_problem_that_would_lose_tests_is_refused() {
    let cases = [
        ("groups = [{ name = 'a', tests = ['1'] }]", "tests/2.in", "2.in is in no group"),
        ("", "tests/2.ans", "2.ans is an answer with no input"),
        ("groups = [{ name = '1' }, { name = 'b' }]", "statement.md", "`b` has no tests"),
        (
            "groups = [{ name = '1', requires = ['b'] }]",
            "statement.md",
            "no earlier group is named `b`",
        ),
        (
            "groups = [{ name = '1', generate = ['strngs 1'] }]",
            "generators/strings.c",
            "did you mean `strings`",
        ),
    ];
    for (settings, file, message) in cases {
        let course = Course::sum(settings);
        course.write(&format!("problems/sum/{file}"), "");
        course.judge(&["list"]).refused(&[message]);
    }
}
