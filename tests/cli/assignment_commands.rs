//! `new`, `verify` and `pack` for an assignment, the views of its marks, and a term's sheet.

use serde_json::{Value, json};

use crate::harness::*;

const SOLUTION: &str = "#include <stdio.h>\nint main(void) { puts(\"5\"); }\n";
const TERMS: &str = "problems = [\"sum\"]\npoints = { sum = 200 }\n\
                     due = 2026-03-08T23:59:00+07:00\n[late]\npercent = 10\nper = \"24h\"\n";

#[test]
fn a_new_assignment_is_valid_with_and_without_its_examples_and_is_never_overwritten() {
    let course = Course::empty();
    course.judge(&["new", "--assignment", "w", "z-aray"]).refused(&["did you mean `z-array`?"]);
    let mut new = course.command(&["new", "--assignment", "w", "z-array"]);
    assert_eq!(Ran::of(new.env("TZ", "<+07>-7")).status, 0);
    mentions(&course.judge(&["list"]).stdout, &["find-all"]);
    assert!(course.path("schemas/assignment.schema.json").exists());
    course.judge(&["new", "--assignment", "w", "find-all"]).refused(&["already there"]);

    let text = course.read("assignments/w.toml").replace("z-array", "sum");
    mentions(&text, &["T23:59:00+07:00"]);
    course.problem("sum", "", &[("sample-1", "2 3\n", "5\n")]);
    course.write("assignments/w.toml", &text);
    course.write("assignments/whole.toml", text.replace("\n# ", "\n"));
    assert_eq!(
        column(&course.judge(&["verify", "--json"]).json()["assignments"], "ok"),
        "true true"
    );
}

#[test]
fn verify_points_into_a_faulty_assignment_and_mentions_files_that_it_passes_over() {
    let course = Course::sum("");
    course.write("assignments/good.toml", TERMS);
    course.write("assignments/bad.toml", "problems = [\"sum\"]\npoints = { sun = 1 }\n");
    for name in ["week3.TOML", "week4.toml.txt", "old/week5.toml"] {
        course.write(&format!("assignments/{name}"), TERMS);
    }
    course.write("assignments/README.md", "Notes.");
    let ran = course.judge(&["verify", "--json"]);
    let summary = ran.json();
    assert_eq!((ran.status, &summary["ok"]), (2, &json!(false)));
    let fault = &summary["assignments"][0]["findings"][0];
    assert_eq!((text(&fault["file"]), &fault["line"]), ("assignments/bad.toml", &json!(2)));
    assert_eq!(
        column(&summary["passed_over"], "file"),
        "assignments/old/week5.toml assignments/week3.TOML assignments/week4.toml.txt"
    );

    let one = course.judge(&["verify", "--json", "--assignment", "good"]).json();
    assert_eq!(
        column(&one["assignments"], "ok") + " " + &column(&one["problems"], "id"),
        "true sum"
    );
    course.judge(&["verify", "--assignment", "god"]).refused(&["did you mean `good`?"]);
}

#[test]
fn a_handout_gives_the_terms_and_only_the_allowed_help_and_nothing_of_any_student() {
    let course = Course::sum("");
    course.problem("other", "", &[("1", "", "")]);
    let settings = "hints = [\"MARKER\"]\n[feedback]\ncrash = false";
    course.problem("sum", settings, &[("sample-1", "2 3\n", "5\n")]);
    let secrets = "[feedback]\nhints = false # MARKER\ncrash = true\n\
                   [students.MARKER]\ncomment = \"MARKER\"\ndue = 2031-01-01T00:00:00Z\n";
    course.write("assignments/w.toml", format!("title = \"Week <3>\"\n{TERMS}{secrets}"));
    assert_eq!(course.judge(&["pack", "--assignment", "w"]).status, 0);

    let terms = ["# Week \\<3\\>", "200 points", "2026-03-08 23:59 +07:00", "10%", "of 1 day"];
    mentions(&course.read("handout/README.md"), &terms);
    mentions(&course.read("handout/problems/sum/problem.toml"), &["hints = false crash = false"]);
    assert!(!course.path("handout/problems/other").exists());
    for (path, text) in files_in(&course.path("handout")) {
        assert!(!text.contains("MARKER") && !text.contains("2031"), "{}", path.display());
    }
}

#[test]
fn the_manuals_assignment_marks_the_example_class() {
    let course = Course::empty();
    course.follow("docs/assignments.md");
    course.write("class/example-a/notes.md", "");
    course.write("class/example-b/find-all.c", SOLUTION);
    course.write("roster.csv", "id\nexample-a\nexample-b\n");
    let results = course.grade(&["class", "--assignment", "week3", "--roster", "roster.csv"]);
    assert_eq!(column(&results["students"], "total"), "150 0");
}

#[test]
fn every_view_has_the_mark_and_only_the_instructor_sees_the_lines_that_settle_a_look() {
    let course = Course::sum("");
    for student in ["late", "unknown-1", "unknown-2"] {
        course.write(&format!("class/{student}/sum.c"), SOLUTION);
    }
    course.write("roster.csv", "id\nabsent\nlate\nunknown-1\nunknown-2\n");
    let students = "[students.late]\nsubmitted = 2026-03-10T00:00:00\ncomment = \"<i>Good</i>\"\n\
                    [students.absent]\nmarks = { sum = 70 }\n";
    course.write("assignments/w.toml", format!("{TERMS}{students}"));
    let arguments = ["class", "--assignment", "w", "--roster", "roster.csv", "--junit", "j.xml"];
    let shown = course.judge(&[&["grade"], &arguments[..]].concat()).stdout;

    mentions(&shown, &["absent by hand 70 70", "late AC 160 160 late"]);
    assert_eq!(shown.matches("It is not known when").count(), 1, "{shown}");
    mentions(&course.read("judge-results/grades.csv"), &["absent,70,70", "late,160,160"]);
    mentions(
        &course.read("j.xml"),
        &["name=\"mark\" value=\"160\"", "name=\"score\" value=\"100\""],
    );
    let page = |student: &str| course.read(&format!("judge-results/feedback/{student}.html"));
    mentions(&page("late"), &["Mark: 160 of 200", "gave 100 of 100", "20% off", "&lt;i&gt;Good"]);
    mentions(&page("absent"), &["Mark: 70 of 200", "The instructor set this mark."]);
    assert!(!page("unknown-1").contains("[students"));
    mentions(&course.read("judge-results/index.html"), &["[students.", "20% off"]);

    let indented = shown.lines().skip(1).take_while(|line| !line.is_empty());
    let pasted: Vec<_> = indented.filter(|line| line.starts_with("    ")).collect();
    course.write("assignments/w.toml", format!("{TERMS}{students}{}\n", pasted.join("\n")));
    assert_eq!(column(&course.grade(&arguments)["students"], "needs_look"), "[] [] [] []");
}

/// Writes results with no assignment. Each student is an id, a name, an address and a total.
fn write_results(
    course: &Course,
    folder: &str,
    moodle: bool,
    students: &[(&str, &str, &str, u32)],
) {
    let stored = std::fs::read_to_string(in_repository("tests/formats/1/shard-1/results.json"));
    let mut results: Value = serde_json::from_str(&stored.expect("a file")).expect("JSON");
    let model = results["students"][0].take();
    let student = |&(id, name, email, total): &(&str, &str, &str, u32)| {
        let mut student = model.clone();
        (student["id"], student["name"], student["total"]) = (id.into(), name.into(), total.into());
        student["email"] = json!((!email.is_empty()).then_some(email));
        student["moodle_id"] = json!(moodle.then_some(id));
        student
    };
    results["students"] = students.iter().map(student).collect();
    results["shard"] = Value::Null;
    course.write(&format!("{folder}/results.json"), results.to_string());
}

#[test]
fn a_term_joins_only_those_who_are_surely_one_person() {
    let course = Course::empty();
    let totals = |moodle, first: &[_], second: &[_]| {
        write_results(&course, "one", moodle, first);
        write_results(&course, "two", moodle, second);
        column(&course.judge(&["term", "one", "two", "--json"]).json()["students"], "total")
    };
    let (ada, bo) = ("Ada Example", "Bo Example");
    // One id is two people, and one person has two ids.
    let swapped = [("2", ada, "", 10), ("1", "Example, Bo", "", 20)];
    assert_eq!(totals(true, &[("1", ada, "", 1), ("2", bo, "", 2)], &swapped), "11 22");
    // Namesakes are told apart by their addresses, and by nothing else.
    let first = [("1", ada, "a@example.com", 1), ("2", ada, "b@example.com", 2), ("3", bo, "", 3)];
    let second = [("4", ada, "B@example.com", 20), ("5", ada, "a@example.com", 10)];
    assert_eq!(totals(true, &first, &second), "3 11 22");
    assert_eq!(totals(true, &first, &[("4", ada, "", 9), ("6", bo, "", 30)]), "33 null null null");
    // Lasting ids that differ outweigh a name.
    let (first, second) =
        ([("1", ada, "", 1), ("2", bo, "", 2)], [("3", ada, "", 9), ("2", bo, "", 20)]);
    assert_eq!(totals(false, &first, &second), "null 22 null");
    // A team's mark is not taken for its members' 0.
    assert_eq!(totals(true, &first, &[("7", "Team Red", "", 50)]), "null null null");
    write_results(&course, "three", true, &[("7", "Team Red", "", 50)]);
    let term = course.judge(&["term", "one", "two", "three", "--json"]).json();
    assert_eq!(column(&term["students"], "total"), "null null null");
}

#[test]
fn moodle_worksheets_tell_namesakes_apart_across_a_term() {
    let course = Course::sum("");
    for (week, right, wrong) in [("one", 1, 2), ("two", 4, 3)] {
        let folder = |id| format!("{week}/Ada Example_{id}_assignsubmission_file/sum.c");
        course.write(&folder(right), SOLUTION);
        course.write(&folder(wrong), "int main(void) {}");
        let row = |id, email| format!("Participant {id},Ada Example,{email},Submitted,,100.00\n");
        let header = "Identifier,Full name,Email address,Status,Grade,Maximum grade\n".to_string();
        course.write(
            "sheet.csv",
            header + &row(right, "a@example.com") + &row(wrong, "b@example.com"),
        );
        let flag = if week == "one" { "--roster" } else { "--gradebook" };
        course.write(&format!("assignments/{week}.toml"), "problems = [\"sum\"]");
        course.grade(&[
            week,
            flag,
            "sheet.csv",
            "--assignment",
            week,
            "--out",
            &format!("m{week}"),
        ]);
    }
    let shown = course.judge(&["term", "mone", "mtwo/results.json"]).stdout;
    mentions(&shown, &["one two total", "(a@example.com) 100 100 200", "(b@example.com) 0 0 0"]);
    course.write("copy/results.json", course.read("mone/results.json"));
    course.judge(&["term", "mone", "copy"]).refused(&["both hold the marks of one"]);
}

#[test]
fn a_terms_sheet_keeps_text_as_text_and_an_edited_file_and_shows_an_unknown_mark() {
    let course = Course::empty();
    write_results(&course, "one", false, &[("a", "=1+1", "", 1), ("b", "b", "", 2)]);
    write_results(&course, "two", false, &[("a", "a", "", 10)]);
    let term = || course.judge(&["term", "one", "two", "--out", "term.csv"]);
    term();
    assert_eq!(
        course.read("term.csv"),
        "\u{feff}student,one,two,total,name\na,1,10,11,'=1+1\nb,2,,2,b\n"
    );

    let mut results: Value = serde_json::from_str(&course.read("two/results.json")).unwrap();
    results["students"][0]["total"] = Value::Null;
    results["students"][0]["submissions"][0]["verdict"] = "JE".into();
    results["students"][0]["submissions"][0]["score"] = Value::Null;
    course.write("two/results.json", results.to_string());
    assert_eq!(term().status, 3);
    mentions(&course.read("term.csv"), &["a,1,JE,JE"]);
    assert!(!course.path("kept-1-term.csv").exists());

    course.write("term.csv", "edited");
    mentions(&term().stderr, &["kept as kept-1-term.csv"]);
    assert_eq!(course.read("kept-1-term.csv"), "edited");
    let shard = in_repository("tests/formats/1/shard-1");
    course.judge(&["term", shard.to_str().unwrap()]).refused(&["only a shard", "judge merge"]);
}
