//! Work that Moodle's teams handed in.

use super::*;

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

#[test]
fn the_default_group_has_no_number_and_is_matched_by_its_name() {
    let course = Course::sum("");
    course.write("class/Default group_assignsubmission_file_sum.c", c(SOLVE));
    let sheet = "Identifier,Full name,Status,Group,Grade,Maximum grade
Participant 1,Example One,Submitted for grading - 1 min late -,Default group,<|10>,10.00
Participant 2,Example Two,Submitted for grading - 1 min late -,Default group,<|10>,10.00
Participant 3,Example Three,No submission -,Team A,,10.00\n";
    let shown = fills(&course, sheet, &[], |text| text.into());
    mentions(&shown, &["each member has the team's mark"]);
    mentions(&course.read("judge-results/grades.csv"), &["Default group,100,100", "late"]);
}

#[test]
fn a_team_that_was_renamed_or_has_a_double_gives_nobody_its_mark() {
    let course = class([
        "Old name_1_assignsubmission_file/sum.c",
        "Team A_2_assignsubmission_file/sum.c",
        "Older name_3_assignsubmission_file/sum.c",
    ]);
    let sheet = "Identifier,Full name,Group,Grade,Maximum grade
Participant 1,Example One,New name,,10.00
Participant 2,Example Two,Team A,,10.00
Participant 3,Example Three,Team_A,,10.00\n";
    mentions(
        &fills(&course, sheet, &[], |text| text.into()),
        &["Old name (1) was graded, but has no row", "does not tell apart from another team"],
    );
}
