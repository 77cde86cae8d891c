//! Rosters in CSV: one's own, and those that the platforms export.

use encoding_rs::WINDOWS_874;

use super::*;

#[test]
fn a_roster_adds_names_and_the_absent_however_it_was_saved() {
    let course = class(["007/sum.c", "b2/sum.c", "stranger/sum.c"]);
    let thai = "id,name\n007,ตัวอย่าง หนึ่ง\nb2,Example Two\nc3,Example Three\n";
    let wide = format!("\u{feff}{}", thai.replace(',', "\t"));
    let rosters = [
        thai.into(),
        WINDOWS_874.encode(thai).0.into_owned(),
        wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "Class list;;\r\n\r\nSurname;First Name; STUDENT ID \r\n\
         หนึ่ง;ตัวอย่าง;7\r\n;;\r\nTwo;Example;B2\r\nThree;Example;c3"
            .into(),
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
fn github_classrooms_roster_is_matched_by_username_and_named_by_identifier() {
    let roster = r#""identifier","github_username","github_id","name"
"Example One","wizard-1","111",""
"Example Two","Knight-2","222","E2"
"Example Three","","",""
"#;
    let (students, warnings) = listed(&["wizard-1", "knight-2"], roster);
    assert_eq!(students, ["Example Three", "knight-2 Example Two", "wizard-1 Example One"]);
    assert_eq!(warnings, "");

    let (clones, _) = listed(&["lab-3-wizard-1", "lab-3-knight-2"], roster);
    assert_eq!(clones[1..], ["lab-3-knight-2 Example Two", "lab-3-wizard-1 Example One"]);
}

#[test]
fn each_platforms_export_serves_as_a_roster() {
    let exports = [
        "Section,SIS Login ID,ID,Student\n,,,    Points Possible\nA,one,501,Example One\n\
         A,two,502,Example Two\n",
        "LastName,FirstName,ID,SIS Login ID,Section,Lab (5)\n,,,,,Manual Posting\n\
         Points\u{a0}Possible,,,,,10.00\nOne,Example,501,one,A,\nTwo,Example,502,two,A,\n",
        "Last Name\tFirst Name\tUsername\tStudent ID\tLab [Total Pts: 10 Score] |5\n\
         One\tExample\tone\t6501\t\nTwo\tExample\ttwo\t6502\t\n",
        "First name,Last name,ID number,Email address,Last downloaded from this course\n\
         Example,One,one,one@example.org,1\nExample,Two,two,two@example.org,1\n",
    ];
    for export in exports {
        let (students, warnings) = listed(&["one"], export);
        assert_eq!(students, ["one Example One", "two Example Two"], "{export}");
        assert_eq!(warnings, "", "{export}");
    }
}

#[test]
fn a_total_or_a_remark_is_passed_over_with_a_note() {
    for last_row in ["Total,", "Total,2", ",Total: 2", "2,Students", "Yhteensä,2", "Printed 2026,"]
    {
        let roster = format!("id,name\n6501,Example One\n6502,Example Two\n{last_row}\n");
        let (students, warnings) = listed(&["6501"], roster);
        assert_eq!(students, ["6501 Example One", "6502 Example Two"], "{last_row}");
        mentions(&warnings, &["roster:4", "passed over: it looks like a total or a remark"]);
    }
}

#[test]
fn a_student_with_an_unlucky_name_or_an_odd_id_is_no_total() {
    let (students, warnings) = listed(&["6501"], "id,name\n6501,A\n6502,Sum\nguest,Example G\n");
    assert_eq!(students, ["6501 A", "6502 Sum", "guest Example G"]);
    assert_eq!(warnings, "");
}

#[test]
fn two_rows_never_share_a_student_in_silence() {
    let (students, warnings) = listed(&["6501"], "id,name\n6501,Example One\n6501,Example Two\n");
    assert_eq!(students, ["6501"]);
    mentions(&warnings, &["roster:2", "roster:3", "stands for more than one row or student"]);

    let (students, warnings) = listed(&["6501"], "id,name,section\n6501,One,A\n6501,One,B\n");
    assert_eq!(students, ["6501 One"]);
    mentions(&warnings, &["roster:3 (6501) was passed over: it repeats an earlier row"]);
}

#[test]
fn two_students_never_share_a_row_in_silence() {
    let (students, warnings) = listed(&["07", "7"], "id,name\n7,Example One\n");
    assert!(!students.concat().contains("Example"), "{students:?}");
    mentions(&warnings, &["roster:2", "stands for more than one row or student"]);

    let (students, warnings) = listed(&["6501", "one"], "id,username,name\n6501,one,Example One\n");
    assert_eq!(students, ["6501", "one"]);
    mentions(&warnings, &["roster:2 (6501) was passed over: it fits two students"]);

    let (mut students, warnings) = listed(&["07", "7"], "id,name\n7,Example One\n07,Example Two\n");
    students.sort();
    assert_eq!(students, ["07 Example Two", "7 Example One"]);
    assert_eq!(warnings, "");
}

#[test]
fn two_columns_of_ids_that_disagree_settle_nothing() {
    let (students, warnings) = listed(&["1", "2"], "id,student id,name\n1,2,A\n2,1,B\n");
    assert_eq!(students, ["1", "2"]);
    mentions(&warnings, &["has the id of 1, and so has line 3 in another column"]);
}

#[test]
fn what_a_spreadsheet_did_to_a_roster_is_undone_or_named() {
    let (students, _) = listed(&["6501"], "id;name\n6501.0;A\n6 502;B\n");
    assert_eq!(students, ["6501 A", "6502 B"]);
    let (_, warnings) = listed(&["6501234567890"], "id,name\n6.50123E+12,A\n");
    mentions(&warnings, &["roster:2 has the id 6.50123E+12, which a spreadsheet has rounded"]);
    let (_, warnings) = listed(&["1"], "id,name\r1,One\r2,Two, Example\r");
    mentions(&warnings, &["roster:3 has more cells than the header"]);
    let stray_byte = ["id,name\n1,ตัวอย่าง\n2,".as_bytes(), b"\xE9\n"].concat();
    mentions(&listed(&["1"], stray_byte).1, &["roster:3 has bytes that are no text"]);
}
