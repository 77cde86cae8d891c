//! The way back to Moodle: feedback files, comments, and regrades.

use std::io::Read;

use super::{class, grade_with, moodle_class};
use crate::harness::*;

const HEADER: &str = "Identifier,Full name,Status,Grade,Maximum grade,Feedback comments\n";

/// A worksheet for `moodle_class`, with these comments.
fn worksheet(comments: [&str; 3]) -> String {
    let names = ["Example Twin", "Example Twin", "ตัวอย่าง"];
    let row = |at: usize| {
        let (id, name, comment) = (11 + at, names[at], comments[at]);
        format!("Participant {id},{name},Submitted for grading -,,10.00,{comment}\n")
    };
    [HEADER.into(), row(0), row(1), row(2)].concat()
}

/// Each member's name and text.
fn members(course: &Course, path: &str) -> Vec<(String, String)> {
    let file = std::fs::File::open(course.path(path)).expect("it was written");
    let mut zip = zip::ZipArchive::new(file).expect("a zip");
    let count = zip.len();
    let read = |index| {
        let (mut member, mut text) = (zip.by_index(index).expect("a member"), String::new());
        member.read_to_string(&mut text).expect("text");
        (String::from_utf8_lossy(member.name_raw()).into_owned(), text)
    };
    (0..count).map(read).collect()
}

#[test]
fn a_moodle_download_gets_a_zip_of_feedback_under_moodles_ids_also_from_shards() {
    let course = class([
        "Example O'Brien_Jr_11_assignsubmission_file/sum.c",
        "Team Example_2_assignsubmission_file_sum.c",
        "Default group_assignsubmission_file_sum.c",
    ]);
    let ran = course.judge(&["grade", "class"]);
    mentions(&ran.stdout, &["feedback.zip has the feedback pages", "of their own Default group"]);
    let expected = ["2", "11"].map(|id| {
        let page = course.read(&format!("judge-results/feedback/{id}.html"));
        (format!("x_{id}_assignsubmission_file/feedback.html"), page)
    });
    assert_eq!(members(&course, "judge-results/feedback.zip"), expected);

    course.grade(&["class", "--shard", "1/2", "--out", "one"]);
    course.grade(&["class", "--shard", "2/2", "--out", "two"]);
    assert_eq!(course.judge(&["merge", "one", "two", "--out", "all"]).status, 0);
    assert_eq!(members(&course, "all/feedback.zip"), expected);
}

#[test]
fn the_zip_is_only_for_moodle_and_is_never_taken_for_a_students_work() {
    let plain = class(["11/sum.c", "12/sum.c", "13/sum.c"]);
    plain.grade(&["class"]);
    assert!(!plain.path("judge-results/feedback.zip").exists());

    for out in ["class", "class/marks"] {
        let course = moodle_class();
        course.grade(&["class", "--out", out]);
        assert!(course.path(out).join("feedback.zip").exists());
        assert_eq!(column(&course.grade(&["class", "--out", out])["students"], "id"), "11 12 13");
    }
}

#[test]
fn a_summary_fills_an_empty_comment_or_an_earlier_summary_and_never_a_persons_text() {
    let course = moodle_class();
    let earlier = "Automatic marks: sum 0/100 (Compile error); total 0/100.";
    let added_to = format!("{earlier} See me.");
    assert_eq!(grade_with(&course, worksheet([earlier, "", &added_to]), &[]).status, 0);
    let filled = course.read("judge-results/gradebook.csv");
    let comments: Vec<_> =
        filled.lines().skip(1).filter_map(|row| row.rsplit(',').next()).collect();
    let expected = [
        "Automatic marks: sum 100/100 (Accepted); total 100/100.",
        "Automatic marks: sum 66.67/100 (Wrong answer); total 66.67/100.",
        &added_to,
    ];
    assert_eq!(comments, expected);
}

#[test]
fn a_regrade_that_changes_a_mark_warns_that_moodle_may_drop_it() {
    let course = moodle_class();
    let warns = || grade_with(&course, worksheet([""; 3]), &[]).stderr.contains("Updated");
    assert_eq!([warns(), warns()], [false, false]);
    course.write("class/Example Twin_12_assignsubmission_file/sum.c", c(SOLVE));
    assert!(warns());
}
