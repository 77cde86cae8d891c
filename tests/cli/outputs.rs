//! What `judge grade` leaves in its folder, and what it does to what was there.

use crate::harness::*;

fn two_students() -> Course {
    let course = Course::sum("");
    course.write("class/example-a/sum.c", c(SOLVE));
    course.write("class/example-b/sum.c", c("puts(\"<b>4\");"));
    course
}

#[test]
fn a_feedback_page_holds_nothing_of_a_hidden_test_or_of_anyone_else() {
    let groups =
        "groups = [{ name = '1', points = 1 }, { name = 'more', points = 1, hidden = true }]";
    let course = Course::sum("");
    course.problem(
        "sum",
        &format!("{TWO_NUMBERS}\n{groups}"),
        &[("more-secret", "765 432\n", "1197\n")],
    );
    course.write("reference/sum.rs", REFERENCE);
    let echo = "long a, b; scanf(\"%ld %ld\", &a, &b); fprintf(stderr, \"saw %ld\", a);";
    course.write(
        "class/example-a/sum.c",
        c(&format!("{echo} printf(\"%ld\", a > 12 ? a * 1000 : a + b);")),
    );
    course.write(
        "class/example-b/sum.c",
        c(&format!("{echo} if (a > 12) return b - 299; puts(\"5\");")),
    );
    course.write("class/example-c/sum.c", c("puts(\"<script>\");"));

    course.grade(&["class"]);
    assert!(
        !course.read("judge-results/feedback/example-a.html").contains("smallest failing input")
    );
    course.grade(&["class", "--feedback"]);
    let page =
        |student: &str| course.read(&format!("judge-results/feedback/example-{student}.html"));
    mentions(&page("a"), &["1 of 2 points", "smallest failing input", "<pre>13 0"]);
    mentions(&page("c"), &["class=\"diff\"", "&lt;script&gt;"]);
    for (student, others) in [
        ("a", ["example-b", "example-c"]),
        ("b", ["example-a", "example-c"]),
        ("c", ["example-a", "<script"]),
    ] {
        for secret in ["765", "432", "1197", "status 133", "more-secret"].iter().chain(&others) {
            assert!(!page(student).contains(secret), "{secret} in {}", page(student));
        }
    }
    mentions(&course.read("judge-results/index.html"), &["765 432", "saw 765", "status 133"]);
}

#[test]
fn missing_not_compiling_and_a_judge_error_differ_in_every_output() {
    let course = Course::sum("");
    course.write(
        "judge.toml",
        "languages.cpp.compile = ['no-such-compiler', '{sources}', '{binary}']",
    );
    for file in ["ce/sum.c", "je/sum.cpp", "missing/notes.md"] {
        course.write(&format!("class/{file}"), "<oops> & \x1b");
    }
    let shown = course.judge(&["grade", "class", "--junit", "junit.xml"]).stdout;
    mentions(&shown, &["ce CE 0 0", "je JE JE", "missing missing 0"]);
    mentions(&course.read("judge-results/grades.csv"), &["ce,0,0 je,JE,JE missing,,0"]);
    for (student, words) in
        [("ce", "Compile error"), ("je", "not your fault"), ("missing", "No solution")]
    {
        mentions(&course.read(&format!("judge-results/feedback/{student}.html")), &[words]);
    }
    assert_eq!(
        junit(&course),
        "ce.sum compile failure, je.sum compile error, missing.sum missing skipped"
    );
}

/// Each suite's first case, as a real XML parser reads it.
fn junit(course: &Course) -> String {
    let script = "import xml.etree.ElementTree as x
def words(suite):
    return [suite.get('name'), suite[0].get('name')] + [element.tag for element in suite[0]]
print(', '.join(' '.join(words(suite)) for suite in x.parse('junit.xml').getroot()), end='')";
    Ran::of(course.program("python3").args(["-c", script])).stdout
}

#[test]
fn test_writes_junit_too() {
    let course = two_students();
    course.judge(&["test", "--quick", "class/example-b/sum.c", "--junit", "junit.xml"]);
    assert_eq!(junit(&course), "sum compile");
    mentions(
        &course.read("junit.xml"),
        &["tests=\"2\" failures=\"1\" errors=\"0\"", "type=\"WA\"", "&lt;b&gt;4"],
    );
}

#[test]
fn a_regrade_says_whose_marks_changed_and_results_say_what_made_them() {
    let course = two_students();
    let first = course.grade(&["class"]);
    let machine = &first["made_with"][0];
    assert!(
        machine["sandbox"] == "full" && text(&machine["compilers"]["c"]["version"]).contains("gcc"),
        "{machine}"
    );
    mentions(&course.judge(&["grade", "class"]).stdout, &["No mark has changed"]);

    course.write("problems/sum/tests/1.ans", "<b>4\n");
    mentions(
        &course.judge(&["grade", "class"]).stdout,
        &["2 marks changed example-a, sum: 100 → 0 example-b, sum: 0 → 100"],
    );
    let problem = &course.grade(&["class"])["problems"][0];
    assert!(problem["hash"] != first["problems"][0]["hash"] && problem["time_limit_ms"] == 1000);
}

#[test]
fn no_file_is_lost_that_the_judge_did_not_write() {
    let course = two_students();
    for own in ["index.html", "results.json", "notes.txt", "feedback/mine.html"] {
        course.write(&format!("out/{own}"), "mine");
    }
    course.grade(&["class", "--out", "out"]);
    course.write("out/grades.csv", "edited");
    std::fs::remove_dir_all(course.path("class/example-b")).unwrap();
    mentions(
        &course.judge(&["grade", "class", "--out", "out"]).stderr,
        &["kept as out/kept-1-grades.csv"],
    );

    for own in ["kept-1-index.html", "kept-1-results.json", "notes.txt", "feedback/mine.html"] {
        assert_eq!(course.read(&format!("out/{own}")), "mine");
    }
    assert_eq!(course.read("out/kept-1-grades.csv"), "edited");
    assert!(
        course.path("out/feedback/example-a.html").exists()
            && !course.path("out/feedback/example-b.html").exists()
    );

    course.write("out/results.json", "{\"schema\": 2}");
    course
        .judge(&["grade", "class", "--out", "out"])
        .refused(&["results.json is format 2", "newer judge"]);
}

#[test]
fn results_inside_the_class_are_not_a_student() {
    let course = two_students();
    for _ in 0..2 {
        assert_eq!(
            column(&course.grade(&["class", "--out", "class/marks"])["students"], "id"),
            "example-a example-b"
        );
    }
}
