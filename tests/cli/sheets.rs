//! Rosters and gradebooks.

use encoding_rs::WINDOWS_874;

use crate::harness::*;

/// Three tests, so that marks have decimals. `files` are a right, a partly right and an uncompilable solution.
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

fn filled(course: &Course, sheet: impl AsRef<[u8]>, flags: &[&str]) -> (Vec<u8>, String) {
    course.write("sheet.csv", sheet);
    let ran = course.judge(&[&["grade", "class", "--gradebook", "sheet.csv"], flags].concat());
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    (std::fs::read(course.path("judge-results/gradebook.csv")).expect("a copy"), ran.stdout)
}

/// In `sheet`, `<before|after>` marks each cell that should change.
#[track_caller]
fn fills(course: &Course, sheet: &str, flags: &[&str], save: fn(&str) -> Vec<u8>) -> String {
    let version =
        |side: usize| {
            let pieces = sheet.split(['<', '>']).enumerate();
            pieces
                .map(|(at, piece)| {
                    if at % 2 == 0 { piece } else { piece.split('|').nth(side).expect("two sides") }
                })
                .collect::<String>()
        };
    let (bytes, shown) = filled(course, save(&version(0)), flags);
    assert!(bytes == save(&version(1)), "{}", String::from_utf8_lossy(&bytes));
    shown
}

#[test]
fn a_roster_adds_names_and_the_absent_however_it_was_saved() {
    let course = class(["007/sum.c", "b2/sum.c", "stranger/sum.c"]);
    let thai = "id,name\n007,ตัวอย่าง หนึ่ง\nb2,Example Two\nc3,Example Three\n";
    let rosters = [
        thai.into(),
        WINDOWS_874.encode(thai).0.into_owned(),
        format!("\u{feff}{}", thai.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "Class list;;\r\n\r\nSurname;First Name; STUDENT ID \r\nหนึ่ง;ตัวอย่าง;7\r\n;;\r\nTwo;Example;B2\r\nThree;Example;c3".into(),
    ];
    for roster in rosters {
        course.write("roster.csv", roster);
        let students = &course.grade(&["class", "--roster", "roster.csv"])["students"];
        assert_eq!(column(students, "name"), "ตัวอย่าง หนึ่ง Example Two Example Three stranger");
        assert_eq!(column(students, "missing"), "[] [] [sum] []");
    }
    let ran = course.judge(&["grade", "class", "--roster", "roster.csv"]);
    mentions(&ran.stdout, &["Nothing to judge from 1 student Example Three (c3)"]);
    mentions(&ran.stderr, &["not found in roster.csv: stranger"]);
    mentions(
        &course.read("judge-results/grades.csv"),
        &["student,sum,total,name\n007,100,100,ตัวอย่าง หนึ่ง", "c3,,0,Example Three"],
    );
}

#[test]
fn a_sheet_that_cannot_be_understood_is_refused_before_grading() {
    let course = moodle_class();
    let cases = [
        ("--roster", "1,Example One\n", "`id,name`"),
        ("--roster", "id,name\n1,\"Example\n2,Example\n", "sheet.csv:2 opens a quote"),
        ("--gradebook", "PK\x03\x04", "workbook"),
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
fn a_moodle_worksheet_gets_scaled_marks_and_keeps_every_other_cell() {
    let sheet = "\u{feff}Identifier,\"Full name\",Status,Grade,\"Maximum Grade\",\"Last modified (grade)\",\"Feedback comments\"\r
Participant 12,Example Twin,Submitted,<|6.67>,10.00,-,\"Good, \"\"so far\"\"\r\nreally\"\r
Participant 11,Example Twin,Submitted,<3.00|10>,10.00,-,\r
\"Participant 99\",\"Example Absent\",\"No submission\",5.00,10.00,-,\r
Participant 13,ตัวอย่าง,Submitted,<|0>,10.00,-,=1+1\r\n";
    let shown = fills(&moodle_class(), sheet, &[], |text| text.into());
    mentions(
        &shown,
        &["3 marks in the column \"Grade\"", "line 5, Example Absent, matches no submission"],
    );
}

#[test]
fn a_translated_worksheet_is_understood_by_its_shape_and_keeps_its_code_page() {
    let sheet = "Lab 1\n\nรหัส;ชื่อเต็ม;สถานะ;คะแนน;คะแนนเต็ม;แก้ไขล่าสุด\nผู้เข้าร่วม11;Example Twin;;<|20>;20,00;-\n;;;;;\nผู้เข้าร่วม12;Example Twin;;<|13,33>;20,00;-\n";
    let shown = fills(&moodle_class(), sheet, &[], |text| WINDOWS_874.encode(text).0.into());
    mentions(&shown, &["ตัวอย่าง (13) was graded, but has no row"]);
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
    mentions(&ran.stdout, &["B, has no mark yet", "C, has nothing that could be judged"]);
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
fn a_rosters_own_numbers_are_not_taken_for_the_platforms() {
    let course = class([
        "A_11_assignsubmission_file/sum.c",
        "B_12_assignsubmission_file/sum.c",
        "C_13_assignsubmission_file/sum.c",
    ]);
    course.write("roster.csv", "id,name\n10,A\n11,B\n12,C\n13,D\n");
    let students = &course.grade(&["class", "--roster", "roster.csv"])["students"];
    assert_eq!([column(students, "name"), column(students, "total")], ["A B C D", "100 66.67 0 0"]);
}

#[test]
fn an_identifier_need_not_be_moodles() {
    let course = class(["s1/sum.c", "s2/sum.c", "s3/sum.c"]);
    course.write(
        "roster.csv",
        "identifier,github_username,name\ns1,one,A\ns2,two,B\ns3,three,C\ns4,,\n",
    );
    let students = &course.grade(&["class", "--roster", "roster.csv", "--dry-run"])["students"];
    assert_eq!(column(students, "name"), "A B C s4");
}

#[test]
fn a_moodle_teams_mark_goes_to_its_members_and_not_to_the_participant_with_its_number() {
    let course = class([
        "Team A_3_assignsubmission_file/sum.c",
        "Team B_4_assignsubmission_file/sum.c",
        "Team C_9_assignsubmission_file/sum.c",
    ]);
    let rows = "Participant 1,Example One,,Team_A,<|10>,10.00
Participant 3,Example Three,,Team B,<|6.67>,10.00
Participant 4,Example Four,,Team_A,<|10>,10.00
Participant 9,Example Nine,,Team D,,10.00\n";
    let sheet = format!("Identifier,Full name,Status,Group,Grade,Maximum Grade\n{rows}");
    let shown = fills(&course, &sheet, &["--roster", "sheet.csv"], |text| text.into());
    mentions(&shown, &["Example Nine, matches no submission", "Team C (9) was graded"]);
    fills(&course, &format!("ID,Name,Status,Gruppe,Bewertung,Bestwertung\n{rows}"), &[], |text| {
        text.into()
    });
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

#[test]
fn neither_a_username_nor_a_team_with_a_like_name_is_taken_for_a_team() {
    let course = class([
        "Example Twin_12_assignsubmission_file/sum.c",
        "Example B_13_assignsubmission_file/sum.c",
        "Example C_14_assignsubmission_file/sum.c",
    ]);
    let sheet = "ID,Name,Anmeldename,Bewertung,Bestwertung
Teilnehmer 11,Example Twin,example.twin,,10.00
Teilnehmer 12,Example Twin,example.twin2,<|10>,10.00
Teilnehmer 13,Example B,example.b,<|6.67>,10.00\n";
    fills(&course, sheet, &[], |text| text.into());

    let course = class(
        ["G 1.1_7", "G 2_8", "G 3_9"]
            .map(|team| format!("{team}_assignsubmission_file/sum.c"))
            .each_ref()
            .map(String::as_str),
    );
    let sheet = "Identifier,Full name,Group,Grade
Participant 1,A,G 11,\nParticipant 2,B,G 1.1,<|100>\nParticipant 3,C,G: 2,<|66.67>\n";
    fills(&course, sheet, &[], |text| text.into());
}
