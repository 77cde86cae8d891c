//! Runs on the samples or on a student's own input, and archives as uploads.

use crate::harness::*;
use crate::running::{Client, Reply, Site};

/// Returns the run's address. With no `input`, it is on the samples.
fn start(student: &Client, problem: &str, body: &str, input: Option<&str>) -> String {
    let source = c(body);
    let mut form = vec![("language", "c"), ("source", &source)];
    form.extend(input.into_iter().flat_map(|input| [("run", "input"), ("input", input)]));
    let reply = student.upload(&format!("/problems/{problem}/run"), &form, &[]);
    assert_eq!(reply.status, 303, "{}", reply.text());
    reply.header("location").into()
}

fn run(student: &Client, problem: &str, body: &str, input: Option<&str>) -> String {
    let result = start(student, problem, body, input) + "/result";
    wait_until("it is done", || student.get(&result).text().contains(r#"data-state="done""#));
    student.get(&result).text()
}

#[test]
fn samples_run_without_a_reference_or_with_an_interactor_and_a_new_run_cancels_the_last() {
    let course = Course::sum("");
    let sample = [("sample-1", "1200 34\n", "1234\n")];
    course.problem("sum", "limits.time = '60s'\nfeedback.crash = false", &sample);
    course.problem("talk", "[interactor]\nprogram = 'talk.c'\nconvention = 'kattis'", &sample);
    let asks =
        r#"long n; puts("1 2"); fflush(stdout); return scanf("%ld", &n) && n == 3 ? 42 : 43;"#;
    course.write("problems/talk/talk.c", c(asks));
    course.problem("broken", "checker.program = 'check.c'", &sample);
    course.write("problems/broken/check.c", "#error secret_marker\n");
    let site = Site::start_with(&course, &["-j", "1"]);
    let student = site.student("example-a");

    let endless = start(&student, "sum", "for (;;) pause();", None);
    wait_until("it starts", || student.get(&endless).text().contains(r#"data-state="running""#));
    assert_eq!(site.student("example-b").get(&endless).status, 404);
    mentions(&run(&student, "sum", r#"puts("77");"#, None), &["Wrong answer", "1234", "77"]);
    assert_eq!(student.get(&endless).status, 404);

    mentions(&run(&student, "talk", SOLVE, None), &["The samples pass", "The dialogue"]);
    assert!(!run(&student, "broken", SOLVE, None).contains("secret_marker"));
    mentions(&site.log(), &["secret_marker"]);
    assert_eq!(student.get("/api/v1/submissions/1").status, 404);
}

#[test]
fn an_own_input_is_validated_and_is_answered_unless_an_assignment_forbids_it() {
    let course = Course::sum(&format!("{TWO_NUMBERS}\nfeedback.crash = false"));
    course.write("reference/sum.rs", REFERENCE);
    let site = Site::start(&course);
    let student = site.student("example-a");
    let on = |input| run(&student, "sum", r#"puts("77");"#, Some(input));
    mentions(&on("900 834"), &["Wrong answer", "1734"]);
    mentions(&on("5000 1"), &["Your input, line 1", "5000"]);

    course.write("assignments/exam.toml", "problems = ['sum']\nfeedback.input = false\n");
    let unanswered = on("900 834");
    mentions(&unanswered, &["77", "was not checked"]);
    assert!(!unanswered.contains("1734") && !unanswered.contains("Wrong answer"));
}

#[test]
fn an_archive_gives_only_its_sources_and_is_held_to_the_same_names_and_limits() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let send = |name, bytes: &[u8]| -> Reply {
        student.upload("/problems/sum/submit", &[], &[(name, bytes)])
    };
    let huge = " ".repeat(5 << 20);
    let refused = [("../a.c", ""), ("notes.pdf", ""), ("a.c@", "b.c"), ("a.c", huge.as_str())];
    assert_eq!(refused.map(|file| send("a.zip", &zip(&[file])).status), [422, 422, 422, 413]);

    course.write("work/src/a.c", c(SOLVE));
    course.write("work/target/left-over.c", "");
    course.write("work/notes.pdf", &huge);
    assert_eq!(Ran::of(course.program("tar").args(["czf", "a.tgz", "work"])).status, 0);
    let sent = send("a.tgz", &std::fs::read(course.path("a.tgz")).unwrap());
    assert_eq!(sent.header("location"), "/submissions/1");
    accepted(&student.done(1)["report"]);
    let database = rusqlite::Connection::open(course.path("judge-data/judge.sqlite")).unwrap();
    let sql = "SELECT group_concat(name) FROM submission_files";
    let stored: String = database.query_row(sql, [], |row| row.get(0)).unwrap();
    assert_eq!(stored, "work/src/a.c");
}
