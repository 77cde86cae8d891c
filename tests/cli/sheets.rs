//! Rosters and gradebooks: what holds for every platform, and the means to test each.

mod canvas;
mod handing_back;
mod moodle;
mod rosters;
mod teams;
mod times;
mod workbooks;

use crate::harness::*;

/// Three tests, so that marks have decimals. `files` get a right solution,
/// a partly right one, and one that does not compile.
fn class(files: [&str; 3]) -> Course {
    let course = Course::sum("");
    course.problem("sum", "", &[("2", "1 4\n", "5\n"), ("3", "1 1\n", "2\n")]);
    for (file, source) in files.iter().zip([c(SOLVE), c("puts(\"5\");"), "oops".into()]) {
        course.write(&format!("class/{file}"), source);
    }
    course
}

fn moodle_class() -> Course {
    class([
        "Example Twin_11_assignsubmission_file/sum.c",
        "Example Twin_12_assignsubmission_file/sum.c",
        "ตัวอย่าง_13_assignsubmission_file/sum.c",
    ])
}

/// The students that a roster makes of these folders, each as `id name`, and the warnings.
fn listed(folders: &[&str], roster: impl AsRef<[u8]>) -> (Vec<String>, String) {
    let course = Course::sum("");
    for folder in folders {
        course.write(&format!("class/{folder}/sum.c"), c(SOLVE));
    }
    course.write("roster", roster);
    let ran = course.judge(&["grade", "class", "--roster", "roster", "--dry-run", "--json"]);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    let describe = |student: &serde_json::Value| match [&student["id"], &student["name"]].map(text)
    {
        [id, name] if id == name => id.to_string(),
        [id, name] => format!("{id} {name}"),
    };
    (ran.json()["students"].as_array().expect("a list").iter().map(describe).collect(), ran.stderr)
}

fn grade_with(course: &Course, sheet: impl AsRef<[u8]>, flags: &[&str]) -> Ran {
    course.write("sheet.csv", sheet);
    course.judge(&[&["grade", "class", "--gradebook", "sheet.csv"], flags].concat())
}

/// The sheet with the first (0) or the second (1) side of each `<before|after>` in it.
fn version(sheet: &str, side: usize) -> String {
    let pieces = sheet.split(['<', '>']).enumerate();
    let choose = |(place, piece): (usize, &str)| match place % 2 {
        0 => piece.to_string(),
        _ => piece.split('|').nth(side).expect("two sides").to_string(),
    };
    pieces.map(choose).collect()
}

/// Asserts that just the cells marked `<before|after>` change. Gives all that was printed.
#[track_caller]
fn fills(course: &Course, sheet: &str, flags: &[&str], save: fn(&str) -> Vec<u8>) -> String {
    let ran = grade_with(course, save(&version(sheet, 0)), flags);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    let bytes = std::fs::read(course.path("judge-results/gradebook.csv")).expect("a copy");
    let shown = ran.stdout + &ran.stderr;
    assert!(bytes == save(&version(sheet, 1)), "{}{shown}", String::from_utf8_lossy(&bytes));
    shown
}

#[test]
fn a_sheet_that_cannot_be_understood_is_refused_before_grading() {
    let course = moodle_class();
    let cases = [
        ("--roster", "1,Example One\n", "`id,name`"),
        ("--roster", "id,name\n1,\"Example\n2,Example\n", "sheet.csv:2 opens a quote"),
        ("--gradebook", "identifier,github_username,name\ns1,one,A\n", "GitHub Classroom"),
        ("--gradebook", "Username,Lab [Total Pts: 10 Score] |5\ns1,\n", "Blackboard"),
        (
            "--gradebook",
            "First name,Last name,Lab (Real),Last downloaded from this course\nS1,A,-,1\n",
            "a whole course's grades, which serves only as a --roster",
        ),
        (
            "--gradebook",
            "Identifier,Full name,Grade,Maximum grade\nParticipant 1,One, Example,,10\n",
            "sheet.csv:2 has more cells than the header",
        ),
        (
            "--gradebook",
            "Identifier,Grade,Maximum grade\nParticipant 1,,10\nParticipant 2,,20\n",
            "as `10` in line 2, and as `20` in line 3",
        ),
        ("--gradebook", "Identifier,Grade,Maximum grade\nParticipant 1,,0.00\n", "would be 0"),
        ("--gradebook", "name,mark\n", "Moodle's grading worksheet or Canvas"),
        (
            "--gradebook",
            "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (5),Lab 2 (6)\n",
            "--column with one of: \"Lab 1 (5)\", \"Lab 2 (6)\"",
        ),
    ];
    for (flag, sheet, message) in cases {
        course.write("sheet.csv", sheet);
        course.judge(&["grade", "class", flag, "sheet.csv"]).refused(&[message]);
    }
    assert!(!course.path("judge-results").exists());
}

#[test]
fn a_judge_error_or_an_unreadable_submission_leaves_the_cell_alone() {
    let course = class([
        "A_1_assignsubmission_file/sum.c",
        "B_2_assignsubmission_file/sum.cpp",
        "C_3_assignsubmission_file/sum.rar",
    ]);
    course.write(
        "judge.toml",
        "languages.cpp.compile = ['no-such-compiler', '{sources}', '{binary}']",
    );
    let rows = "Participant 2,B,7,10\nParticipant 3,C,7,10\n";
    course.write(
        "sheet.csv",
        format!("Identifier,Full name,Grade,Maximum Grade\nParticipant 1,A,7,10\n{rows}"),
    );
    let ran = course.judge(&["grade", "class", "--gradebook", "sheet.csv"]);
    assert_eq!(ran.status, 3);
    mentions(
        &ran.stdout,
        &["B, has no mark yet", "C, has no mark yet, because the work needs a look"],
    );
    assert!(course.read("judge-results/gradebook.csv").ends_with(&format!("A,10,10\n{rows}")));
}

#[test]
fn one_students_stray_file_does_not_lower_everyones_mark() {
    let course = moodle_class();
    course.problem("lab", "", &[("1", "", "")]);
    course.write("class/Example Twin_11_assignsubmission_file/lab.c", c(""));
    course.write("sheet.csv", "Identifier,Full name,Grade,Maximum Grade\nParticipant 11,A,,10\n");
    let refusal = course.judge(&["grade", "class", "--gradebook", "sheet.csv"]);
    refusal.refused(&["only 1 of 3 students handed in lab", "--problem lab,sum"]);
    // A translated sheet whose decimals a spreadsheet has dropped.
    let sheet = "ID,Name,Bewertung,Bestwertung\nTeilnehmer/in12,A,<|6.67>,10\n";
    let shown =
        fills(&course, sheet, &["--problem", "sum", "--column", "Bewertung"], |text| text.into());
    mentions(&shown, &["for sum, scaled from 100 points"]);
    mentions(
        &course.judge(&["grade", "class"]).stderr,
        &["gradebook.csv held the last run's marks"],
    );
}

#[test]
fn a_roster_full_of_absentees_costs_nobody_a_mark() {
    let course = class([
        "Example A_11_assignsubmission_file/sum.c",
        "Example B_12_assignsubmission_file/sum.c",
        "Example C_13_assignsubmission_file/sum.c",
    ]);
    let (mut roster, mut sheet) =
        ("name,email\n".to_string(), "Identifier,Full name,Email address,Grade\n".to_string());
    for (id, name) in (11..).zip("ABCDEFG".chars()) {
        let mark = ["<|100>", "<|66.67>", "<|0>"].get(id - 11).unwrap_or(&"");
        roster += &format!("Example {name},{name}@example.org\n");
        sheet += &format!("Participant {id},Example {name},{name}@example.org,{mark}\n");
    }
    course.write("roster.csv", roster);
    let shown = fills(&course, &sheet, &["--roster", "roster.csv"], |text| text.into());
    mentions(&shown, &["Example G, has nothing that could be judged"]);
}
