//! Moodle's grading worksheet.

use encoding_rs::WINDOWS_874;

use super::*;

/// Grades the class with a worksheet of these statuses, for participants from 11 on.
fn with_statuses(course: &Course, header: &str, statuses: [&str; 3], flag: &str) -> Ran {
    let names = ["Example Twin", "Example Twin", "ตัวอย่าง"];
    let mut sheet = format!("{header}\n");
    for ((id, name), status) in (11..).zip(names).zip(statuses) {
        sheet += &format!("Participant {id},{name},\"{status} -  - \",,7.00\n");
    }
    course.write("sheet.csv", sheet);
    course.judge(&["grade", "class", "--json", flag, "sheet.csv"])
}

fn late_and_draft(ran: &Ran) -> [String; 2] {
    ["late", "draft"].map(|key| column(&ran.json()["students"], key))
}

#[test]
fn a_moodle_worksheet_gets_scaled_marks_and_keeps_every_other_cell() {
    let sheet = "\u{feff}Identifier,\"Full name\",Status,Grade,\"Maximum Grade\",\
\"Last modified (grade)\",\"Feedback comments\"\r
Participant 12,Example Twin,Submitted,<|6.67>,10.00,-,\"Good, \"\"so far\"\"\r\nreally\"\r
Participant 11,Example Twin,Submitted,<3.00|10>,10.00,-,\
<|Automatic marks: sum 100/100 (Accepted); total 100/100.>\r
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
    let sheet = "Lab 1\n\nรหัส;ชื่อเต็ม;สถานะ;คะแนน;คะแนนเต็ม;แก้ไขล่าสุด\n\
        ผู้เข้าร่วม11;Example Twin;;<|20>;20,00;-\n;;;;;\n\
        ผู้เข้าร่วม12;Example Twin;;<|13,33>;20,00;-\n";
    let shown = fills(&moodle_class(), sheet, &[], |text| WINDOWS_874.encode(text).0.into());
    mentions(&shown, &["ตัวอย่าง (13) was graded, but has no row"]);
}

#[test]
fn a_lone_sign_in_the_maximum_is_the_decimal_sign_however_many_digits_follow() {
    let course = moodle_class();
    let cases = [
        ("100,000", "100", "66,67"),
        ("100.000", "100", "66.67"),
        ("20,00000", "20", "13,33"),
        ("1 000,00", "1000", "666,7"),
    ];
    for (maximum, full, part) in cases {
        let sheet = format!(
            "Identifier;Full name;Grade;Maximum grade\n\
             Participant 11;Example Twin;<|{full}>;{maximum}\n\
             Participant 12;Example Twin;<|{part}>;{maximum}\n"
        );
        let shown = fills(&course, &sheet, &[], |text| text.into());
        assert!(!shown.contains("--out-of"), "{shown}");
    }
    let sheet = "Identifier;Grade;Maximum grade\nParticipant 11;<|1>;1,000\n";
    let shown = fills(&course, sheet, &[], |text| text.into());
    mentions(&shown, &["which from Moodle means 1", "--out-of 1000"]);
}

#[test]
fn late_work_and_drafts_are_read_from_the_worksheet_as_gradebook_or_as_roster() {
    let course = moodle_class();
    let english = [
        "Submitted for grading - 2 hours late - Graded",
        "Draft (not submitted)",
        "Submitted for grading - Extension granted until: Monday, 21 December 2026, 2:53 AM",
    ];
    let german = [
        "Zur Bewertung abgegeben - 2 Stunden zu spät",
        "Entwurf (nicht abgegeben)",
        "Zur Bewertung abgegeben - Bewertet",
    ];
    let sheets = [
        ("Identifier,Full name,Status,Grade,Maximum grade", english),
        ("ID,Vollständiger Name,Status,Bewertung,Bestwertung", german),
    ];
    for (header, statuses) in sheets {
        for flag in ["--roster", "--gradebook"] {
            let ran = with_statuses(&course, header, statuses, flag);
            assert_eq!(late_and_draft(&ran), ["true false false", "false true false"], "{flag}");
            assert!(!ran.stderr.contains("cannot tell"), "{}", ran.stderr);
            assert_eq!(ran.stderr.contains("given for drafts"), flag == "--gradebook");
        }
    }
}

#[test]
fn a_dry_run_shows_the_late_work_and_drafts_of_a_gradebook() {
    let sheet = "Identifier,Status,Grade,Maximum grade\n\
        Participant 11,Draft (not submitted) - 2 hours late -,,10\n";
    mentions(&grade_with(&moodle_class(), sheet, &["--dry-run"]).stdout, &["(11) late draft"]);
}

#[test]
fn a_status_that_cannot_be_read_does_not_pass_for_on_time() {
    let course = moodle_class();
    let header = "Tunniste,Nimi,Tila,Arvosana,Enimmäisarvosana";
    let statuses = ["Lähetetty - 2 tuntia myöhässä", "Luonnos", "Lähetetty"];
    for flag in ["--roster", "--gradebook"] {
        mentions(
            &with_statuses(&course, header, statuses, flag).stderr,
            &["whether some work is late or a draft: line 2, \"Lähetetty - 2 tuntia myöhässä\""],
        );
    }
    let sheet = "Identifier,Grade,Maximum grade\nParticipant 11,<|7>,7\n";
    mentions(&fills(&course, sheet, &[], |text| text.into()), &["found no status in sheet.csv"]);
}

#[test]
fn an_anonymous_worksheets_rows_are_called_by_their_participants() {
    let course = class([
        "Participant_11_assignsubmission_file/sum.c",
        "Participant_12_assignsubmission_file/sum.c",
        "Participant_13_assignsubmission_file/sum.c",
    ]);
    let rows = "Participant 12,Submitted for grading -  - ,<|6.67>,10.00
Participant 9,No submission -  - ,,10.00\n";
    for header in ["Identifier,Status,Grade,Maximum grade", "Tunniste,Tila,Arvosana,Enintään"] {
        let shown = fills(&course, &format!("{header}\n{rows}"), &[], |text| text.into());
        mentions(&shown, &["line 3, Participant 9, matches no submission"]);
    }
}

#[test]
fn a_locked_grade_is_left_and_listed() {
    let sheet = "Identifier,Full name,Grade,Maximum grade,Grade can be changed
Participant 11,Example Twin,3.00,10.00,No
Participant 12,Example Twin,<|6.67>,10.00,Yes\n";
    let shown = fills(&moodle_class(), sheet, &[], |text| text.into());
    mentions(&shown, &["line 2, Example Twin, has a grade that is locked"]);
}
