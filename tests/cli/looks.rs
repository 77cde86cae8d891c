//! A mark that rests on a guess, or work that could not be judged, needs a look.

use serde_json::json;

use crate::harness::*;
use crate::projects::{class, student};

const WRONG: &str = "int main() {}";
const RAR: &str = "Rar!\x1a\x07\x01\x00";

#[test]
fn an_upload_that_cannot_be_opened_has_no_mark_and_everyone_is_told() {
    let right = &c(SOLVE)[..];
    let course = class(&[
        ("1", &[("sum.c", right), ("lab.c", WRONG)]),
        ("2", &[("work.rar", RAR)]),
        ("3", &[("sum.c", right), ("lab.rar", RAR)]),
        ("4", &[("sum.c", right)]),
    ]);
    let rows =
        "Student,ID,Section,Lab (9)\n    Points Possible,,,10\n1,1,A,\n2,2,A,\n3,3,A,7\n4,4,A,\n";
    course.write("sheet.csv", rows);
    let ran = course.judge(&["grade", "class", "--gradebook", "sheet.csv", "--junit", "all.xml"]);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    assert!(ran.stdout.starts_with("Needs a look: 2 students\n"), "{}", ran.stdout);
    mentions(&ran.stdout, &["2, lab, sum: work.rar was not judged: it is a RAR archive"]);
    mentions(&ran.stdout, &["3 needs a look AC 100 needs a look", "4 missing AC 100 100"]);

    let read = |name: &str| course.read(&format!("judge-results/{name}"));
    mentions(&read("gradebook.csv"), &["1,1,A,10 2,2,A, 3,3,A,7 4,4,A,5"]);
    mentions(&read("grades.csv"), &["3,needs a look,100,needs a look,", "4,,100,100,"]);
    mentions(&read("feedback/2.html"), &["needs a look", "RAR archive", "not known yet"]);
    assert!(!read("feedback/2.html").contains(">missing<"));
    let index = read("index.html");
    assert!(index.find("RAR archive").unwrap() < index.find("id=\"grid\"").unwrap());
    assert_eq!(course.read("all.xml").matches("<error").count(), 3);

    let results = course.grade(&["class"]);
    assert_eq!(column(&results["students"], "missing"), "[] [] [] [lab]");
    assert_eq!(student(&results, "3")["needs_look"][0]["problems"], json!(["lab"]));
    assert!(course.judge(&["grade", "class", "--dry-run"]).stdout.starts_with("Needs a look: 2"));
}

#[test]
fn a_guess_between_programs_needs_a_look_and_a_clear_choice_does_not() {
    let (right, wrong) = (&c(SOLVE)[..], &c("")[..]);
    let guesses: [crate::projects::Layout; 8] = [
        (
            "two parts that clash",
            &[
                ("sum/main.c", "int a(); int main() { a(); }"),
                ("sum/a.c", "int a() {}"),
                ("sum/b.c", "int a() {}"),
            ],
        ),
        ("two names alike", &[("sum/a.c", wrong), ("sum/b.c", right)]),
        ("a numbered copy", &[("sum.c", right), ("sum (1).c", wrong)]),
        ("two languages", &[("sum.c", right), ("sum.cpp", WRONG)]),
        ("a failing main beside another", &[("sum/main.c", wrong), ("sum/solution.c", right)]),
        ("a failing file beside another", &[("sum.c", wrong), ("final.c", right)]),
        ("failing without a file", &[("sum/main.c", wrong), ("sum/part.c", "not C")]),
        ("beside a closed archive", &[("sum.c", wrong), ("newer.rar", RAR)]),
    ];
    let clear: [crate::projects::Layout; 5] = [
        ("failing beside a test", &[("sum/main.c", wrong), ("sum/test.c", WRONG)]),
        ("failing beside a backup", &[("sum.c", wrong), ("old/sum.c", right)]),
        ("passing beside a generator", &[("sum/main.c", right), ("sum/gen.c", WRONG)]),
        ("the same file twice", &[("sum.c", wrong), ("sum (1).c", wrong)]),
        ("failing beside a report", &[("sum.c", wrong), ("sum.pdf", "")]),
    ];
    let course = class(&[&guesses[..], &clear].concat());
    let results = course.grade(&["class"]);
    for (layouts, is_guess) in [(&guesses[..], true), (&clear, false)] {
        for (id, _) in layouts {
            let student = student(&results, id);
            assert!(student["total"].is_number(), "{student:#}");
            assert_eq!(student["needs_look"] != json!([]), is_guess, "{student:#}");
        }
    }
    let page = course.read("judge-results/feedback/two_names_alike.html");
    mentions(&page, &["needs a look", "either could be the solution"]);
    let tested = course.judge(&["test", "class/two names alike/sum"]).stdout;
    mentions(&tested, &["Needs a look", "sum/b.c was judged, not sum/a.c"]);
}

#[test]
fn work_that_may_be_a_missing_solution_needs_a_look() {
    let right = &c(SOLVE)[..];
    let course = class(&[
        ("1 named", &[("sum.c", right)]),
        ("2 any name", &[("task1.c", right)]),
        ("3 as text", &[("homework.txt", right)]),
        ("4 another language", &[("sum.py", "print(5)")]),
        ("5 only data and a test", &[("sum.in", "2 3"), ("notes.txt", "hello"), ("test.c", WRONG)]),
    ]);
    let results = course.grade(&["class"]);
    assert_eq!(column(&results["students"], "total"), "100 null null null 0");
    assert_eq!(column(&results["students"], "missing"), "[] [] [] [] [sum]");
}
