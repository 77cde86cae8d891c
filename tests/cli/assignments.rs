//! `judge grade --assignment`: from a download and its times to marks.

use serde_json::{Value, json};

use crate::harness::*;
use crate::projects::{class, student};

const WRONG: &str = "int main() {}";
const RAR: &str = "Rar!\x1a\x07\x01\x00";
const DEADLINE: &str = "due = 2026-03-08T23:59:00+07:00";
const PENALTY: &str = "late = { percent = 10, per = '24h' }";
const WEEK: [&str; 3] = ["class", "--assignment", "week"];

fn assign(course: &Course, lines: &[&str]) {
    course.write("assignments/week.toml", lines.join("\n"));
}

fn grade(course: &Course, flags: &[&str]) -> Value {
    course.grade(&[&WEEK, flags].concat())
}

fn run(course: &Course, flags: &[&str]) -> Ran {
    course.judge(&[&["grade"][..], &WEEK, flags].concat())
}

/// Each upload is a student, a day and time in March 2026, a file's name and its text.
fn from_blackboard(uploads: &[(&str, &str, &str, &str)]) -> Course {
    let course = class(&[]);
    for (student, time, name, text) in uploads {
        course.write(&format!("class/Week_{student}_attempt_2026-03-{time}_{name}"), text);
    }
    course
}

fn several_attempts() -> Course {
    let right = &c(SOLVE)[..];
    from_blackboard(&[
        ("a", "08-23-59-00", "sum.c", right),
        ("a", "09-10-00-00", "sum.c", WRONG),
        ("b", "08-10-00-00", "sum.c", WRONG),
        ("b", "08-10-00-00", "lab.c", WRONG),
        ("b", "08-23-59-01", "sum.c", right),
        ("c", "20-10-00-00", "sum.c", right),
        ("d", "10-10-00-00", "sum.c", right),
    ])
}

const TERMS: [&str; 6] = [
    "problems = ['sum', 'lab']",
    "points = { sum = 50, lab = 5 }",
    DEADLINE,
    "closes = 2026-03-15T23:59:00+07:00",
    PENALTY,
    "students.d = { due = 2026-03-11T00:00:00+07:00, marks = { lab = 2.5 }, comment = 'Ill.' }",
];

#[test]
fn every_attempt_is_judged_and_the_assignment_says_which_counts() {
    let course = several_attempts();
    assign(&course, &TERMS);
    let results = grade(&course, &[]);
    assert_eq!(column(&results["problems"], "id"), "sum lab");
    assert_eq!(column(&results["problems"], "points"), "50 5");
    assert_eq!(column(&results["students"], "total"), "50 50 0 52.5");
    assert_eq!(column(&results["students"], "late"), "false true true false");
    assert_eq!(column(&results["students"], "missing"), "[lab] [] [lab] []");
    assert_eq!(student(&results, "d")["comment"], "Ill.");
    let late = student(&results, "b");
    assert_eq!(column(&late["submissions"], "score"), "100 100");
    assert_eq!(column(&late["submissions"], "mark"), "45 5");
    let attempts = &late["marks"]["sum"]["attempts"];
    assert_eq!(column(attempts, "verdict"), "WA AC");
    assert_eq!(attempts[1]["submitted"], "2026-03-08T23:59:01+07:00");
    assert_eq!(attempts[1]["file"], late["submissions"][0]["file"]);
    let sources: Value = serde_json::from_str(&course.read("judge-results/sources.json")).unwrap();
    mentions(text(&sources["submissions"]["sum"]["a"]["text"]), &["scanf"]);

    let shown = run(&course, &["--dry-run"]).stdout;
    mentions(&shown, &["sum 2026-03-08 23:59:01 +07:00, late Week_b", "after it closed"]);

    assign(&course, &[&["counts = 'last'"][..], &TERMS].concat());
    let change = json!([{ "student": "a", "problem": "sum", "before": "50", "after": "0" }]);
    assert_eq!(grade(&course, &[])["changes"], change);
}

#[test]
fn shards_give_the_marks_of_one_run_and_must_share_their_terms_and_times() {
    let course = several_attempts();
    assign(&course, &TERMS);
    let whole = grade(&course, &[]);
    let second_shard = || grade(&course, &["--shard", "2/2", "--out", "two"]);
    let merge = || course.judge(&["merge", "one", "two", "--json"]);
    grade(&course, &["--shard", "1/2", "--out", "one"]);
    assign(&course, &[&["# A remark changes nothing."][..], &TERMS].concat());
    second_shard();
    let merged = merge().json();
    assert_eq!(column(&merged["students"], "marks"), column(&whole["students"], "marks"));
    assert_eq!((&merged["assignment"], &merged["changes"]), (&whole["assignment"], &json!([])));

    assign(&course, &[&TERMS[..], &["students.a.marks.sum = 1"]].concat());
    second_shard();
    merge().refused(&["different terms"]);

    assign(&course, &TERMS);
    let upload = |day| course.path(&format!("class/Week_c_attempt_2026-03-{day}-10-00-00_sum.c"));
    std::fs::rename(upload(20), upload(10)).unwrap();
    second_shard();
    merge().refused(&["different submissions or times"]);
}

#[test]
fn a_time_that_is_not_known_needs_a_look_and_costs_nothing() {
    let right = &c(SOLVE)[..];
    let course = class(&[("1", &[("sum.c", right)]), ("2", &[("sum.c", WRONG)])]);
    assign(&course, &["problems = ['sum']", DEADLINE, PENALTY]);
    let ran = run(&course, &["--json"]);
    assert_eq!(ran.stderr.matches("--on-time").count(), 1, "{}", ran.stderr);
    let students = &ran.json()["students"];
    assert_eq!(column(students, "total"), "100 0");
    mentions(text(&students[0]["submissions"][0]["needs_look"][0]), &["not known when"]);
    assert_eq!(students[1]["needs_look"], json!([]));
    assert_eq!(column(&grade(&course, &["--on-time"])["students"], "needs_look"), "[] []");

    course.write("canvas/one_LATE_1_11_sum.c", right);
    course.write("canvas/two_2_12_sum.c", right);
    let from_canvas = || course.grade(&["canvas", "--assignment", "week", "--on-time"]);
    course.write("canvas/three_LATE_3_13_sum.rar", RAR);
    let results = from_canvas();
    assert_eq!(column(&results["students"], "late"), "true false true");
    mentions(&student(&results, "1")["needs_look"].to_string(), &["how late"]);
    assert_eq!(student(&results, "2")["needs_look"], json!([]));
    assign(&course, &["problems = ['sum']", DEADLINE, "late = { percent = 25 }"]);
    assert_eq!(column(&from_canvas()["students"], "total"), "75 100 null");
}

/// Puts each student's `settle` after `terms`, and grades again.
#[track_caller]
fn settle_all(course: &Course, terms: &[&str], results: &Value) -> Value {
    let students = results["students"].as_array().expect("a list").iter();
    let tables = students.filter_map(|student| student["settle"].as_str());
    assign(course, &terms.iter().copied().chain(tables).collect::<Vec<_>>());
    let settled = grade(course, &[]);
    for student in settled["students"].as_array().expect("a list") {
        assert_eq!((&student["needs_look"], &student["settle"]), (&json!([]), &Value::Null));
    }
    settled
}

#[test]
fn each_kind_of_look_comes_with_a_table_that_settles_it() {
    let right = &c(SOLVE)[..];
    let odd_id = "7 \"x\\\u{202e}]";
    let course = class(&[
        ("1", &[("sum/a.c", WRONG), ("sum/b.c", right)]),
        ("2", &[("sum.c", right)]),
        ("3", &[("work.rar", RAR)]),
        ("4", &[("homework.c", right), ("lab.c", WRONG)]),
        ("5", &[("sum/main.c", WRONG), ("sum/part.c", "not C")]),
        ("6", &[("answer.txt", right), ("lab.c", WRONG)]),
        (odd_id, &[("sum.c", WRONG), ("newer.rar", RAR)]),
    ]);
    course.write("class/8/work.zip", zip(&[("sum/a.c", WRONG), ("sum/b\".c", right)]));
    let terms = ["problems = ['sum', 'lab']", DEADLINE, PENALTY];
    let entry = "students.2 = { due = 2026-03-09T00:00:00Z, marks.lab = 7, comment = \"a\\n'b'\" }";
    assign(&course, &[&terms[..], &[entry]].concat());
    let results = grade(&course, &[]);
    for (id, line) in [
        ("1", "files = { sum = \"sum/b.c\" } #"),
        ("2", "due = 2026-03-09T07:00:00+07:00 submitted = 2026-03-08T23:59:00+07:00 #"),
        ("3", "marks = { lab = 0, sum = 0 } #"),
        ("4", "files = { sum = \"homework.c\" } #"),
        ("5", "marks = { sum = 0 } #"),
        ("6", "files = { sum = \"answer.txt\" } #"),
        ("8", "files = { sum = \"work/sum/b\\\".c\" } #"),
    ] {
        mentions(text(&student(&results, id)["settle"]), &[line]);
    }
    let settled = settle_all(&course, &terms, &results);
    assert_eq!(column(&settled["students"], "total"), "100 107 0 200 0 200 0 100");
    assert_eq!(student(&settled, "2")["comment"], "a\n'b'");
    mentions(text(&student(&course.grade(&["class"]), "1")["settle"]), &["\"sum/b.c\""]);
}

#[test]
fn a_doubt_about_another_attempt_needs_a_look_only_if_it_could_change_the_mark() {
    let right = &c(SOLVE)[..];
    let course = from_blackboard(&[
        ("a", "01-10-00-00", "sum.c", WRONG),
        ("a", "02-10-00-00", "sum.rar", RAR),
        ("b", "01-10-00-00", "sum.c", right),
        ("b", "02-10-00-00", "sum.rar", RAR),
        ("c", "01-10-00-00", "sum.c", WRONG),
        ("c", "20-10-00-00", "sum.rar", RAR),
    ]);
    let terms = ["problems = ['sum']", DEADLINE];
    assign(&course, &terms);
    let results = grade(&course, &[]);
    let looks = |id| student(&results, id)["needs_look"].to_string();
    mentions(&looks("a"), &["attempt of 2026-03-02 10:00 +07:00, sum.rar was not judged"]);
    assert_eq!([looks("b"), looks("c")], ["[]", "[]"]);
    settle_all(&course, &terms, &results);
}

#[test]
fn a_chosen_file_is_judged_with_its_parts_whatever_its_name() {
    let course = class(&[("1", &[("sum.c", WRONG), ("notes.pdf", "")])]);
    let main = "#include \"add.h\"\nint main() { add(); }";
    let part = c(SOLVE).replace("int main(", "int add(");
    let members = [("old/try.c", main), ("old/add.h", "int add(void);"), ("old/add.c", &part)];
    course.write("class/1/lab.zip", zip(&members));
    let choose = |student: &str, path: &str| {
        let entry = format!("students.{student}.files.sum = '{path}'");
        assign(&course, &["problems = ['sum']", &entry]);
    };
    choose("1", r".\lab\old\try.c");
    let chosen = &grade(&course, &[])["students"][0];
    assert_eq!((&chosen["total"], &chosen["needs_look"]), (&json!(100), &json!([])));

    for (student, path, error) in [
        ("1", "lab/old/tri.c", "did you mean `lab/old/try.c`?"),
        ("1", "try.c", "did you mean `lab/old/try.c`?"),
        ("1", "lab/old/add.h", "it is a header"),
        ("1", "notes.pdf", "not source code"),
        ("11", "sum.c", "no student `11`"),
    ] {
        choose(student, path);
        run(&course, &["--dry-run"]).refused(&["week.toml:2", error]);
    }
    run(&course, &["--problem", "sum"]).refused(&["cannot be used with"]);
}

#[test]
fn an_assignment_withholds_feedback_even_if_the_cache_has_it() {
    let course = Course::sum("");
    course.write("class/1/sum.c", c("int *volatile nowhere = 0; *nowhere = 1;"));
    let crash = |lines: &[&str]| {
        assign(&course, lines);
        grade(&course, &["--feedback"])["students"][0]["submissions"][0]["crash"].clone()
    };
    assert!(crash(&["problems = ['sum']"]).is_object());
    assert!(crash(&["problems = ['sum']", "feedback.crash = false"]).is_null());
}

#[test]
fn a_mark_set_by_hand_settles_a_judge_error() {
    let course = Course::sum("checker = { program = 'check.c', convention = 'testlib' }");
    course.write("problems/sum/check.c", "not C");
    course.write("class/1/sum.c", WRONG);
    assign(&course, &["problems = ['sum']"]);
    let ran = run(&course, &["--json"]);
    assert_eq!((ran.status, &ran.json()["students"][0]["total"]), (3, &Value::Null));
    assign(&course, &["problems = ['sum']", "students.1.marks.sum = 60"]);
    let change = json!([{ "student": "1", "problem": "sum", "before": "JE", "after": "60" }]);
    assert_eq!(grade(&course, &[])["changes"], change);
}

#[test]
fn the_part_of_a_name_that_the_student_chose_gives_neither_a_time_nor_an_owner() {
    let (right, early) = (&c(SOLVE)[..], "Week_b_attempt_2026-03-01-10-00-00_sum.c");
    let course = from_blackboard(&[
        ("a", "09-10-00-00", early, right),
        ("b", "08-10-00-00", "sum.c", WRONG),
        ("c", "09-10-00-00", "b_7_assignsubmission_file_sum.c", right),
    ]);
    assign(&course, &["problems = ['sum']", DEADLINE, PENALTY]);
    let results = grade(&course, &[]);
    assert_eq!(column(&results["students"], "id"), "a b c");
    assert_eq!(column(&results["students"], "total"), "90 0 90");

    course.write(&format!("canvas/examplea_LATE_11_21_{early}"), right);
    course.write("canvas/exampleb_12_22_sum.c", right);
    assign(&course, &["problems = ['sum']", DEADLINE]);
    let results = course.grade(&["canvas", "--assignment", "week"]);
    assert_eq!(column(&results["students"], "id"), "11 12");
    assert_eq!(column(&results["students"], "total"), "0 100");
}

#[test]
fn another_assignment_in_the_same_folder_is_no_regrade_and_loses_no_marks() {
    let course = from_blackboard(&[("a", "09-10-00-00", "sum.c", &c(SOLVE))]);
    assign(&course, &["problems = ['sum']", DEADLINE, PENALTY]);
    grade(&course, &[]);
    course.write("assignments/next.toml", "problems = ['sum']");
    let ran = course.judge(&["grade", "class", "--assignment", "next", "--json"]);
    assert_eq!(ran.json()["changes"], json!([]));
    mentions(&ran.stderr, &["judge-results/results-week.json"]);
    let term = ["term", "judge-results/results-week.json", "judge-results"];
    mentions(&course.judge(&term).stdout, &["190"]);
}

#[test]
fn on_time_does_not_overrule_a_time_that_could_not_be_read() {
    let course = class(&[]);
    course.write("class/a/sum.c", c(SOLVE));
    course.write("class/b/sum.c", c(SOLVE));
    course.write("roster.csv", "id,submitted\na,2026-03-20 20:00 ICT\nb,\n");
    assign(&course, &["problems = ['sum']", DEADLINE, PENALTY]);
    let results = grade(&course, &["--roster", "roster.csv", "--on-time"]);
    let looks = ["a", "b"].map(|id| student(&results, id)["needs_look"] != json!([]));
    assert_eq!(looks, [true, false]);
}
