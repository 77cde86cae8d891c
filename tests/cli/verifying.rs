//! `judge verify`: each check finds its fault, and says where.

use serde_json::Value;

use crate::checkers::helper;
use crate::harness::*;

/// A sound problem with a sample and a group `main`. `more` goes at the top of `problem.toml`, from
/// line 2.
fn sound(more: &str, in_group: &str) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    let settings =
        format!("{more}\n{TWO_NUMBERS}\n[[groups]]\nname = 'main'\npoints = 100\n{in_group}");
    course.problem("sum", &settings, &[("sample-1", "2 3\n", "5\n"), ("main-1", "7 1\n", "8\n")]);
    course.write("problems/sum/statement.md", "Add.");
    course.write("reference/sum.rs", REFERENCE);
    course
}

fn verified(course: &Course, flags: &[&str]) -> Value {
    let ran = course.judge(&[&["verify", "--json"], flags].concat());
    let summary = ran.json();
    assert_eq!(ran.status, i32::from(summary["ok"] != true), "{summary:#}");
    summary["problems"][0].clone()
}

/// Asserts that there is just this fault.
#[track_caller]
fn finds(course: &Course, check: &str, place: &str, message: &str) {
    let problem = verified(course, &[]);
    let faults: Vec<_> = problem["findings"]
        .as_array()
        .expect("a list")
        .iter()
        .filter(|found| found["severity"] == "fault")
        .collect();
    let [fault] = faults[..] else { panic!("{:#}", problem["findings"]) };
    assert_eq!(
        (text(&fault["check"]), &format!("{}:{}", text(&fault["file"]), fault["line"])[..]),
        (check, place)
    );
    mentions(text(&fault["message"]), &[message]);
}

#[test]
fn a_sound_problem_has_no_findings() {
    assert_eq!(verified(&sound("", ""), &[])["findings"], serde_json::json!([]));
}

#[test]
fn faults_in_the_stored_tests_are_found() {
    let cases = [
        ("main-2.in", "1 2\n3\n", "inputs", "main-2.in:2", "expected the end"),
        ("main-1.ans", "8\n9\n", "answers", "main-1.ans:2", "disagrees"),
        ("main-2.in", "7 1\r\n", "duplicates", "main-2.in:null", "same input as main-1"),
        ("other.in", "1 1\n", "groups", "other.in:null", "in no group"),
    ];
    for (file, content, check, place, message) in cases {
        let course = sound("", "");
        course.write(&format!("problems/sum/tests/{file}"), content);
        finds(&course, check, &format!("problems/sum/tests/{place}"), message);
    }
    finds(
        &sound("", "tests = ['*']\nhidden = true"),
        "samples",
        "problems/sum/problem.toml:null",
        "no sample",
    );
}

#[test]
fn a_generator_seeded_by_the_clock_is_found() {
    let course = sound("", "generate = ['pair']");
    course.write("generators/pair.c", c("printf(\"%ld 0\\n\", time(0) % 1000);"));
    finds(&course, "generators", "problems/sum/problem.toml:10", "something else each time");
}

#[test]
fn a_solution_with_another_verdict_or_score_is_found() {
    for (listed, message) in [
        ("expect = 'WA'", "should get WA, but gets AC"),
        ("expect = ['RE', 'AC'], score = 40", "with 40 points"),
    ] {
        let course = sound(&format!("solutions = [{{ file = 'solutions/a.c', {listed} }}]"), "");
        course.write("problems/sum/solutions/a.c", c(SOLVE));
        finds(&course, "solutions", "problems/sum/problem.toml:2", message);
        mentions(
            &course.judge(&["verify"]).stdout,
            &["solution sample main score expected", "a.c AC AC 100 ✗"],
        );
    }
}

#[test]
fn a_time_limit_with_no_room_is_found_and_a_better_one_suggested() {
    for (spent, verdict, message, suggested) in
        [(265, "AC", "passes in", 2000), (360, "TLE", "meant to be too slow", 100)]
    {
        let course = sound(
            &format!(
                "limits.time = '300ms'\nsolutions = [{{ file = 'a.c', expect = '{verdict}' }}]"
            ),
            "",
        );
        course.write("problems/sum/a.c", c(&format!("spend({spent}); {SOLVE}")));
        finds(&course, "time", "problems/sum/problem.toml:2", message);
        assert_eq!(verified(&course, &[])["timing"]["suggested_ms"], f64::from(suggested));
    }
}

#[test]
fn a_checker_that_accepts_or_dies_on_junk_is_found() {
    let cases = [
        (
            "long got = number(stdin); return got != -1 && got != number(fopen(word[3], \"r\"));",
            "accepts empty output",
        ),
        (
            "long got = number(stdin); assert(got >= 0); \
             return got != number(fopen(word[3], \"r\"));",
            "given empty output",
        ),
    ];
    for (body, message) in cases {
        let course = sound("checker.program = 'check.c'", "");
        course.write("problems/sum/check.c", helper(body));
        finds(&course, "checker", "problems/sum/problem.toml:2", message);
    }
}

#[test]
fn an_unreadable_problem_is_reported_and_the_rest_are_still_checked() {
    let course = sound("", "");
    course.problem("broken", "titel = 1", &[]);
    let ran = course.judge(&["verify"]);
    assert_eq!(ran.status, 2);
    mentions(&ran.stdout, &["fault[format] problems/broken/problem.toml:2", "sum ok"]);
}

#[test]
fn a_surviving_mutant_comes_with_a_test_that_catches_it() {
    let course = sound("", "");
    course.write(
        "reference/sum.rs",
        REFERENCE
            .replace(".sum::<i64>()", ".fold(0, |sum, n| if n > 0 { sum + n } else { sum - 1 })"),
    );
    let mutation = &verified(&course, &["--mutate"])["mutation"];
    let survivors = &mutation["survivors"];
    mentions(&column(survivors, "after"), &["n >= 0", "sum - 0", "sum - 2"]);
    assert_eq!((&mutation["tried"], &survivors[0]["input"]), (&4.into(), &"0 0\n".into()));

    course.judge(&["verify", "--mutate", "--add-tests"]);
    assert_eq!(course.read("problems/sum/tests/main-mutant-1.in"), "0 0\n");
    assert_eq!(verified(&course, &["--mutate"])["mutation"]["survivors"], serde_json::json!([]));
}

#[test]
fn a_checker_is_tried_on_every_group_and_on_the_samples_answers() {
    let course = Course::sum("");
    let groups = "groups = [{ name = 'g', points = 1, tests = ['?'] }, \
        { name = 'last', checker_arguments = ['lax'] }]";
    let settings = format!("checker.program = 'check.c'\n{groups}");
    for test in ["2", "3", "4", "5", "last", "sample"] {
        course.problem("sum", &settings, &[(test, test, if test == "sample" { "6" } else { "5" })]);
    }
    for (body, fault) in [
        ("count == 4 && ", "accepts empty output on test last"),
        ("", "rejects the stored answer of test sample"),
    ] {
        course.write(
            "problems/sum/check.c",
            crate::checkers::helper(&format!("return {body}number(stdin) != 5;")),
        );
        let ran = course.judge(&["verify"]);
        assert_eq!(ran.status, 1);
        mentions(&ran.stdout, &[fault]);
    }
}

#[test]
fn a_test_is_only_offered_to_a_group_whose_validator_takes_it() {
    let first = "[[groups]]\nname = 'none'\npoints = 1\nvalidator_arguments = ['odd']";
    let course = sound("", "");
    let manifest = course.read("problems/sum/problem.toml").replacen(
        "[[groups]]",
        &format!("validator.program = 'odd.c'\n{first}\n[[groups]]"),
        1,
    );
    course.write("problems/sum/problem.toml", manifest);
    course.write("problems/sum/odd.c", helper("return count > 1 && number(stdin) % 2 == 0;"));
    course.write("problems/sum/tests/none-1.in", "5 1\n");
    course.write(
        "reference/sum.rs",
        REFERENCE.replace(".sum::<i64>()", ".map(|n| if n > 0 { n } else { 7 }).sum::<i64>()"),
    );
    course.judge(&["verify", "--mutate", "--add-tests"]);
    assert_eq!(course.read("problems/sum/tests/main-mutant-1.in"), "0 0\n");
    assert_eq!(verified(&course, &[])["ok"], true);
}

#[test]
fn samples_that_are_compared_unlike_every_group_get_a_warning() {
    let findings = |course| column(&verified(&course, &[])["findings"], "message");
    mentions(
        &findings(sound("", "compare.float_absolute = 0.1")),
        &["full score can come with WA"],
    );
    assert_eq!(findings(sound("compare.float_absolute = 0.1", "")), "");
}
