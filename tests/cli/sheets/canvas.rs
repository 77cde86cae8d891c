//! Canvas's gradebook export.

use super::*;

fn canvas_class() -> Course {
    class(["oneexample_501_1_sum.c", "twoexample_502_2_sum.c", "threeexample_503_3_sum.c"])
}

/// A gradebook of one student, with the full mark that it should get.
fn with_points(points: &str, mark: &str) -> String {
    format!(
        "Student,ID,Section,Lab (8)\n    Points Possible,,,{points}\n\
         \"One, Example\",501,A,<|{mark}>\n"
    )
}

#[test]
fn a_canvas_gradebook_gets_one_column_with_no_separator_of_thousands() {
    let course = class([
        "exampleone_101_1_sum.c",
        "exampletwo_LATE_102_2_sum.c",
        "examplethree_103_3_sum.c",
    ]);
    let sheet = "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (51),Lab 10 (52),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,\"1,500.00\",5.00,(read only)
\"Example, One\",101,102,one,A,<|1500>,4,80
\"Example, Two\",102,0007,two,A,<12|1000.05>,,
\"Example, Three\",104,,three,A,,,\n";
    let shown = fills(&course, sheet, &["--column", "lab 1"], |text| text.into());
    mentions(
        &shown,
        &[
            "line 6, Example, Three, matches no submission",
            "examplethree (103) was graded",
            "Two: 12 → 1000.05",
        ],
    );
    let excused =
        fills(&course, &sheet.replace("<12|1000.05>", "EX"), &["--column", "lab 1"], |text| {
            text.into()
        });
    mentions(&excused, &["Example, Two, is excused"]);
    course.write("sheet.csv", sheet.replace("Lab 1 ", "Quiz "));
    course
        .judge(&["grade", "class", "--gradebook", "sheet.csv", "--column", "Lab 1"])
        .refused(&["which column"]);
    mentions(&course.read("judge-results/grades.csv"), &["total,name,late", "exampletwo,late"]);
}

#[test]
fn the_points_possible_are_found_in_any_column_and_with_any_kind_of_space() {
    let course = canvas_class();
    let sheet = "Student,ID,SIS Login ID,Section,Lab 3 (8812),Current Score
    Points Possible,,,,12.50,(read only)
\"One, Example\",501,one,A,<|12.5>,80.50
\"Two, Example\",502,two,A,<|8.33>,71.25\n";
    let shown = fills(&course, &sheet.replace(' ', "\u{a0}"), &[], |text| text.into());
    mentions(&shown, &["scaled from 100 points to 12.5"]);
    assert!(!shown.contains("warning"), "{shown}");

    let reordered = "Current Score,Lab 3 (8812),Section,SIS Login ID,ID,Student
(read only),12.50,,,,    Points Possible
80.50,<|12.5>,A,one,501,\"One, Example\"\n";
    let shown = fills(&course, reordered, &[], |text| text.into());
    mentions(&shown, &["Canvas imports no such sheet"]);
    fills(&course, &sheet.replace("Points Possible", ""), &[], |text| text.into());
}

#[test]
fn split_names_notes_and_totals_are_not_offered_as_assignments() {
    let sheet = "LastName;FirstName;ID;SIS Login ID;Section;Notes;Lab 3 (8812);Final Score (2026)
;;;;;;Manual Posting;
    Points Possible;;;;;;1.250,00;(nur Lesezugriff)
One;Example;501;one;A;;<|1250>;80,50
Two;Example;502;two;A;;N/A;71,25\n";
    let shown = fills(&canvas_class(), sheet, &[], |text| text.into());
    mentions(&shown, &["line 5, Two, Example, has N/A"]);
}

#[test]
fn a_maximum_that_is_zero_or_unclear_is_refused_until_the_instructor_gives_one() {
    let course = canvas_class();
    let cases = [
        ("0.00", "so every mark would be 0"),
        ("\"1,000\"", "could be 1 or 1000"),
        ("ten", "not a number"),
    ];
    for (points, cause) in cases {
        let sheet = with_points(points, "1000");
        let ran = grade_with(&course, version(&sheet, 0), &[]);
        ran.refused(&["sheet.csv:2 gives the maximum", cause, "--out-of"]);
        fills(&course, &sheet, &["--out-of", "1000"], |text| text.into());
    }
    grade_with(&course, "", &["--out-of", "0"]).refused(&["a number above 0"]);
}

#[test]
fn with_no_maximum_the_instructor_is_told_before_any_grading_that_marks_are_not_scaled() {
    let course = canvas_class();
    let shown = fills(&course, &with_points("", "100"), &[], |text| text.into());
    mentions(&shown, &["NOT scaled: they are out of 100"]);
    let dry_run = course.judge(&["grade", "class", "--gradebook", "sheet.csv", "--dry-run"]);
    mentions(&dry_run.stderr, &["found no maximum in sheet.csv", "--out-of"]);

    let shown = fills(&course, &with_points("", "12.5"), &["--out-of", "12.5"], |text| text.into());
    assert!(!shown.contains("warning"), "{shown}");
}

#[test]
fn rows_that_share_an_id_or_have_each_others_names_get_no_mark() {
    let course = canvas_class();
    let top = "Student,ID,Section,Lab (8)\nPoints Possible,,,10\n";
    let twice = "One Example,501,A,\nOne Example,501,B,\nTwo Example,502,A,<|6.67>\n";
    let shown = fills(&course, &format!("{top}{twice}"), &[], |text| text.into());
    mentions(&shown, &["line 4, One Example, has an id that stands for more than one row"]);

    let crossed = "One Example,501,A,<|10>\nTwo Example,503,A,\n";
    let shown = fills(&course, &format!("{top}{crossed}"), &[], |text| text.into());
    mentions(&shown, &["has the id of threeexample (503), but the names say otherwise"]);

    let renamed = "Someone Else,501,A,<|10>\n";
    let shown = fills(&course, &format!("{top}{renamed}"), &[], |text| text.into());
    mentions(&shown, &["the names differ: line 3, Someone Else, is oneexample (501)"]);
}
