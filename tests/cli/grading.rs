//! `judge grade` on the plain layout.

use crate::harness::*;

fn sheet(course: &Course) -> String {
    course
        .read("judge-results/grades.csv")
        .strip_prefix('\u{feff}')
        .expect("a mark for Excel")
        .into()
}

#[test]
fn the_example_class_gets_its_marks() {
    let course = Course::empty();
    let ran = course.judge(&["grade", in_repository("examples/class").to_str().unwrap()]);
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    let rows = [
        "example-a AC 100 AC 100 200",
        "example-b TLE 40 AC 100 140",
        "example-c WA 0 RE 0 0",
        "example-d CE 0 missing 0",
    ];
    mentions(&ran.stdout, &rows);
    let marks = "example-a,100,100,200\nexample-b,40,100,140\nexample-c,0,0,0\nexample-d,0,,0\n";
    assert_eq!(sheet(&course), format!("student,find-all,z-array,total\n{marks}"));
}

#[test]
fn json_on_stdout_is_results_json() {
    let course = Course::sum("");
    course.write("class/example-a/sum.c", c(SOLVE));
    course.write("class/example-b/notes.pdf", "");
    let results = course.judge(&["grade", "class", "--json", "--out", "a/b"]);
    assert_eq!(results.stdout, course.read("a/b/results.json"));
    let results = results.json();
    assert_eq!(results["schema"], 1);
    for (key, values) in
        [("id", "example-a example-b"), ("name", "example-a example-b"), ("total", "100 0")]
    {
        assert_eq!(column(&results["students"], key), values);
    }
    accepted(&results["students"][0]["submissions"][0]);
    assert_eq!(column(&results["unmatched"], "path"), "example-b/notes.pdf");
}

#[test]
fn one_bad_submission_never_stops_the_rest() {
    let course = Course::sum("[limits]\ntime = '200ms'");
    course.write("class/1-huge/sum.c", vec![b' '; 5 << 20]);
    course.write("class/2-binary/sum.c", (0..=255).collect::<Vec<u8>>());
    course.write("class/3-empty-folder/sum/readme.md", "");
    course.write("class/4-endless/sum.c", c("for (;;) {}"));
    course.write("class/5-link/other.txt", "");
    let right = course.write("class/6-right/sum.c", c(SOLVE));
    std::os::unix::fs::symlink(right, course.path("class/5-link/sum.c")).unwrap();
    let ran = course.judge(&["grade", "class"]);
    assert_eq!(ran.status, 0);
    let rows = [
        "1-huge CE 0",
        "2-binary CE 0",
        "3-empty-folder missing 0",
        "4-endless TLE 0",
        "5-link missing 0",
        "6-right AC 100",
    ];
    mentions(&ran.stdout, &rows);
    mentions(&ran.stdout, &["5-link/sum.c: it is a link"]);
}

#[test]
fn a_judge_error_is_no_mark_and_leaves_the_others_theirs() {
    let course = Course::sum("");
    course.write(
        "judge.toml",
        "[languages.cpp]\ncompile = ['no-such-compiler', '{sources}', '{binary}']",
    );
    course.write("class/example-a/sum.cpp", "");
    course.write("class/example-b/sum.c", c(SOLVE));
    let ran = course.judge(&["grade", "class"]);
    assert_eq!(ran.status, 3);
    mentions(&ran.stdout, &["No mark for 1 submission", "no-such-compiler"]);
    assert_eq!(sheet(&course), "student,sum,total\nexample-a,JE,JE\nexample-b,100,100\n");
}

#[test]
fn of_two_candidates_a_stated_rule_picks_and_no_file_is_dropped_in_silence() {
    let course = Course::sum("");
    for wrong in [
        "example-a/sum (1).c",
        "example-a/other.c",
        "example-b/sum (2).c",
        "example-b/.DS_Store",
        "stray.c",
    ] {
        course.write(&format!("class/{wrong}"), c(""));
    }
    course.write("class/example-a/sum.c", c(SOLVE));
    course.write("class/example-b/sum (10).c", format!("#include \"mine.h\"\n{}", c("SOLVE")));
    course.write("class/example-b/mine.h", format!("#define SOLVE {SOLVE}\n"));
    let results = course.judge(&["grade", "class", "--json"]).json();
    assert_eq!(column(&results["students"], "total"), "100 100");
    mentions(
        text(&results["students"][0]["submissions"][0]["notes"][0]),
        &["sum.c was judged, not", "sum (1).c"],
    );
    assert_eq!(
        column(&results["unmatched"], "path"),
        "example-a/other.c example-a/sum (1).c example-b/.DS_Store example-b/sum (2).c stray.c"
    );
}

#[test]
fn with_one_problem_named_any_source_is_taken() {
    let course = Course::sum("");
    course.write("class/example-a/homework.c", c(SOLVE));
    course.judge(&["grade", "class"]).refused(&["no submissions", "--problem"]);
    let results = course.judge(&["grade", "class", "--json", "--problem", "sum"]).json();
    assert_eq!(results["students"][0]["total"], 100);
}

#[test]
fn names_stay_text_in_the_sheet_and_the_terminal() {
    let course = Course::sum("");
    for name in ["=1+1", "a,\"b\"", "e\x1b[2J", "ตัวอย่าง"] {
        course.write(&format!("class/{name}/sum.c"), c(SOLVE));
    }
    let shown = Ran::of(course.command(&["grade", "class"]).env("CLICOLOR_FORCE", "1")).stdout;
    assert!(shown.contains("e\\x1b[2J") && !shown.contains("\x1b[2J"));
    assert_eq!(
        sheet(&course),
        "student,sum,total\n'=1+1,100,100\n\"a,\"\"b\"\"\",100,100\n\
         e\\x1b[2J,100,100\nตัวอย่าง,100,100\n"
    );
}

#[test]
fn a_test_that_nobody_gets_right_is_pointed_out() {
    let course = Course::sum("");
    for student in ["a", "b"] {
        course.write(&format!("class/{student}/sum.c"), c(SOLVE));
    }
    assert!(!course.judge(&["grade", "class"]).stdout.contains("Nobody"));
    course.write("problems/sum/tests/1.ans", "6");
    mentions(
        &course.judge(&["grade", "class"]).stdout,
        &["Nobody gets test 1 of sum right", "judge verify sum"],
    );
}
