//! When work was handed in, as rosters and worksheets tell it, and the marks that follow.

use super::*;

/// Three right solutions from Moodle, numbered from 11, and the assignment `week`. It is worth 200
/// points, less 10% for each day. `entries` follow in its file.
fn week(entries: &str) -> Course {
    let course = Course::sum("");
    for (id, name) in (11..).zip(NAMES) {
        course.write(&format!("class/{name}_{id}_assignsubmission_file/sum.c"), c(SOLVE));
    }
    set_entries(&course, entries);
    course
}

const NAMES: [&str; 3] = ["Example One", "Example Two", "Example Three"];

fn set_entries(course: &Course, entries: &str) {
    let terms = "problems = ['sum']\npoints = { sum = 200 }\ndue = 2026-03-08T23:59:00+07:00\n\
        closes = 2026-03-15T23:59:00+07:00\n[late]\npercent = 10\nper = '24h'\n";
    course.write("assignments/week.toml", format!("{terms}{entries}"));
}

/// Each row is a status and the day and time in March 2026 at which the work was last changed.
fn worksheet(rows: [(&str, &str); 3]) -> String {
    let mut sheet = "Identifier,Full name,Status,Grade,Maximum grade,Last modified (submission),\
        Feedback comments\n"
        .to_string();
    for ((id, name), (status, when)) in (11..).zip(NAMES).zip(rows) {
        let (day, time) = when.split_once(' ').expect("a day and a time");
        sheet += &format!(
            "Participant {id},{name},\"Submitted for grading - {status} -  - \",,10.00,\
             \"{day} March 2026, {time}\",\n"
        );
    }
    sheet
}

/// The totals, with `?` after each that needs a look, and the warnings.
fn totals(course: &Course, flag: &str, sheet: impl AsRef<[u8]>) -> (String, String) {
    course.write("sheet.csv", sheet);
    let ran =
        course.judge(&["grade", "class", "--assignment", "week", "--json", flag, "sheet.csv"]);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    let total = |student: &serde_json::Value| {
        let doubt = if student["needs_look"][0].is_null() { "" } else { "?" };
        format!("{}{doubt}", student["total"].as_f64().expect("a total"))
    };
    let totals: Vec<_> =
        ran.json()["students"].as_array().expect("a list").iter().map(total).collect();
    (totals.join(" "), ran.stderr)
}

#[test]
fn a_rosters_times_give_penalties_and_a_doubtful_one_needs_a_look() {
    let course = week("");
    let roster =
        "id,Submitted\n11,2026-03-08 23:59\n12,2026-03-08T16:59:01Z\n13,03/09/2026 10:00\n";
    let (marks, warnings) = totals(&course, "--roster", roster);
    assert_eq!(marks, "200 180 200?");
    mentions(&warnings, &["sheet.csv:4, \"03/09/2026 10:00\"", "as 2026-03-08 23:59"]);
    assert_eq!(course.judge(&["grade", "class", "--roster", "sheet.csv", "--dry-run"]).stderr, "");

    let days = "id,submitted\n11,2026-03-07\n12,2026-03-08\n13,2026-03-16\n";
    assert_eq!(totals(&course, "--roster", days).0, "200 200? 0");
}

#[test]
fn a_teams_time_is_the_one_that_its_members_rows_agree_on() {
    let roster = "id,team,submitted\n1,Example One,\n2,Example One,2026-03-09 10:00\n\
        3,Example Two,2026-03-08 10:00\n4,Example Two,2026-03-09 10:00\n\
        5,Example Three,2026-03-10 10:00\n6,Example Three,2026-03-10 10:00\n";
    let (marks, warnings) = totals(&week(""), "--roster", roster);
    assert_eq!(marks, "180 200? 160");
    mentions(&warnings, &["lines 4 and 5"]);
}

#[test]
fn a_worksheets_status_gives_the_penalty_and_its_dates_only_narrow_it() {
    let course = week("");
    let sheet = worksheet([
        ("", "8 11:59 PM"),
        ("2 hours late", "9 1:59 AM"),
        ("1 day late", "10 12:20 AM"),
    ]);
    for flag in ["--roster", "--gradebook"] {
        let (marks, warnings) = totals(&course, flag, &sheet);
        assert_eq!(marks, "200 180 160");
        assert!(!warnings.contains("deadline"), "{warnings}");
    }
    let (marks, warnings) = totals(&course, "--gradebook", sheet.replace("March", "April"));
    assert_eq!(marks, "200 180 200?");
    mentions(&warnings, &["deadline seems not to be", "upload the sheet: line 4, Example Three."]);
    let dated_early = sheet.replace("March", "February");
    assert_eq!(totals(&course, "--roster", dated_early).0, "200 200? 200?");
}

#[test]
fn not_late_says_nothing_where_moodle_shows_no_due_date() {
    let sheet = worksheet([("", "8 9:00 AM"), ("", "12 9:00 AM"), ("", "8 9:00 AM")]);
    let (marks, warnings) = totals(&week(""), "--roster", sheet);
    assert_eq!(marks, "200 200? 200");
    mentions(&warnings, &["no due date in Moodle"]);
}

#[test]
fn an_extension_in_both_moodle_and_the_assignment_is_given_once() {
    let due = "due = 2026-03-10T23:59:00+07:00";
    let course = week(&format!("[students.12]\n{due}\n[students.13]\n{due}\n"));
    let status =
        |day: u8| format!("2 hours late - Extension granted until: {day} March 2026, 11:59 PM");
    let sheet = worksheet([
        (&status(10), "11 1:59 AM"),
        (&status(10), "11 1:59 AM"),
        (&status(9), "10 1:59 AM"),
    ]);
    assert_eq!(totals(&course, "--gradebook", sheet).0, "180 180 200?");
}

#[test]
fn lateness_from_an_earlier_override_is_not_taken_for_lateness_from_due() {
    let mut sheet = "Identifier,Status,Due date,Grade,Maximum grade\n".to_string();
    for (id, day) in [(11, 8), (12, 6), (13, 10)] {
        let status = "Submitted for grading - 2 hours late -";
        sheet += &format!("Participant {id},{status},{day} March 2026 11:59 PM,,10.00\n");
    }
    let course = week("");
    assert_eq!(totals(&course, "--gradebook", &sheet).0, "180 200? 180");
    course.write("assignments/week.toml", "problems = ['sum']\ndue = 2026-03-08T23:59:00+07:00");
    assert_eq!(totals(&course, "--gradebook", &sheet).0, "0 100? 0");
}

#[test]
fn a_gradebook_gets_marks_with_their_reasons_and_a_regrade_replaces_only_its_own_words() {
    let by_hand = "[students.14]\nmarks = { sum = 50 }\n";
    let comment = "comment = 'Use <vector> & \"const\".'";
    let course = week(&format!("{by_hand}[students.11]\n{comment}\n[students.12]\n{comment}\n"));
    let rows = [("2 hours late", "9 1:59 AM"), ("", "8 9:00 AM"), ("8 days late", "17 12:20 AM")];
    let sheet = worksheet(rows) + "Participant 14,Example Four,No submission -,,10.00,-,\n";
    totals(&course, "--gradebook", sheet);
    let filled = course.read("judge-results/gradebook.csv");
    mentions(
        &filled,
        &[
            ",9,10.00,",
            "sum 180/200 (Accepted, 200 before the late penalty); total 180/200. \
             Comment: Use &lt;vector&gt; &amp; &quot;const&quot;. [",
            ",0,10.00,",
            "sum 0/200 (Accepted, handed in after closing); total 0/200.",
            ",2.5,10.00,-,Automatic marks: sum 50/200 (set by the instructor); total 50/200.",
        ],
    );

    let from_moodle = filled.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    let edited = from_moodle.replace("200/200. Comment: Use", "200/200. Comment: Never use");
    let regraded = [11, 12, 13].map(|id| format!("[students.{id}]\nmarks = {{ sum = {id} }}\n"));
    set_entries(&course, &regraded.concat());
    let (_, warnings) = totals(&course, "--gradebook", edited);
    let filled = course.read("judge-results/gradebook.csv");
    mentions(&filled, &["total 11/200.\n", "Comment: Never use <vector>", "total 13/200.\n"]);
    mentions(&warnings, &["still give the earlier marks: line 3, Example Two."]);
}
