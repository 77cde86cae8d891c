//! What is taken in, in which order it is judged, and what becomes of it when things go wrong.

use serde_json::{Value, json};

use crate::harness::*;
use crate::kills;
use crate::running::{Client, Site};

fn look(client: &Client, id: i64) -> Value {
    client.get(&format!("/api/v1/submissions/{id}")).json()
}

fn send(client: &Client, files: Value) -> crate::running::Reply {
    client.post_json("/api/v1/submissions", &json!({ "problem": "sum", "files": files }))
}

/// A right program that is like no other, and takes a while without using the processor.
fn slow(number: usize) -> String {
    c(&format!("usleep(400000 + {number}); {SOLVE}"))
}

#[test]
fn a_flood_is_taken_up_to_a_limit_and_holds_another_student_up_by_one_submission() {
    let course = Course::sum("");
    let site = Site::start_with(&course, &["-j", "1"]);
    let (flooder, other) = (site.student("example-a"), site.student("example-b"));
    let replies = (0..2000).map(|number| send(&flooder, json!({ "main.c": slow(number) })));
    let flood: Vec<_> = replies.map_while(|reply| reply.json()["id"].as_i64()).collect();
    assert!((250..2000).contains(&flood.len()), "{}", flood.len());
    assert!(look(&flooder, flood[flood.len() - 1])["ahead"].as_u64() > Some(200));

    let id = other.submit("sum", &c(SOLVE));
    let started =
        || flood.iter().take_while(|id| look(&flooder, **id)["state"] != "queued").count();
    let when_it_came = started();
    wait_until("the other's has started", || {
        let so_far = started();
        let is_waiting = look(&other, id)["state"] == "queued";
        assert!(!is_waiting || so_far <= when_it_came + 1, "{when_it_came}, then {so_far}");
        !is_waiting
    });
    wait_until("it has its verdict", || !look(&other, id)["report"].is_null());
    accepted(&look(&other, id)["report"]);
}

#[test]
fn a_student_who_stores_too_much_in_an_hour_is_told_so() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    student.submit("sum", &c(SOLVE));
    let database = rusqlite::Connection::open(course.path("judge-data/judge.sqlite")).unwrap();
    database.execute("UPDATE submissions SET bytes = 64 << 20", []).unwrap();
    let refused = send(&student, json!({ "main.c": c(SOLVE) }));
    assert_eq!(refused.status, 429);
    mentions(&refused.text(), &["within an hour", "was not stored"]);
    database.execute("UPDATE submissions SET received_at = received_at - 3600000", []).unwrap();
    student.submit("sum", &c(SOLVE));
}

#[test]
fn a_state_never_goes_back_and_the_report_comes_with_the_verdict() {
    let course = Course::sum(TWO_NUMBERS);
    course.write("reference/sum.rs", REFERENCE);
    let site = Site::start(&course);
    let student = site.student("example-a");
    let id = student.submit("sum", &c(r#"puts("0");"#));
    let mut stage = 0;
    wait_until("it is done", || {
        let now = look(&student, id);
        let stages = ["queued", "running", "judged", "done"];
        let reached = stages.iter().position(|state| now["state"] == *state).unwrap();
        assert!(reached >= stage && now["report"].is_null() == (reached < 2), "{stage}: {now}");
        stage = reached;
        stage == 3
    });
    assert_eq!(look(&student, id)["report"]["counterexample"]["input"], "0 1\n");
}

#[test]
fn files_with_bad_names_or_too_much_in_them_are_refused() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    for name in ["../a.c", "/a.c", "a\0.c", "b\\a.c", "C:/a.c", "", "a.pdf", "a.h", "a.zip"] {
        assert_eq!(send(&student, json!({ name: c(SOLVE) })).status, 422, "{name}");
    }
    assert_eq!(send(&student, json!({})).status, 422);
    assert_eq!(send(&student, json!({ "a.c": "", "a.c/b.c": "" })).status, 422);
    let twice = r#"{"problem": "sum", "files": {"a.c": "1", "a.c": "2"}}"#;
    let refused = student.post("/api/v1/submissions", "application/json", twice.into());
    mentions(&refused.text(), &["two files called `a.c`"]);

    assert_eq!(send(&student, json!({ "a.c": " ".repeat((4 << 20) + 1) })).status, 413);
    let many = (0..201).map(|number| (format!("{number}.c"), json!("")));
    assert_eq!(send(&student, Value::Object(many.collect())).status, 413);
    let taken = send(&student, json!({ "src/a.c": c(SOLVE), "notes.pdf": "" }));
    assert_eq!(taken.json()["id"], 1);
    assert_eq!(student.done(1)["report"]["files"], json!(["src/a.c"]));
}

#[test]
fn a_judge_error_stands_is_shown_to_staff_and_goes_once_the_problem_is_mended() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    course.write("problems/sum/problem.toml", "title = 'Sum'\nsecret_marker = 1\n");
    let id = student.submit("sum", &c(SOLVE));
    let failed = student.done(id);
    assert_eq!((&failed["verdict"], &failed["score"]), (&json!("JE"), &Value::Null));
    assert!(!failed.to_string().contains("secret_marker"));
    mentions(&teacher.get("/class/problems").text(), &["broken", "1 JE", "secret_marker"]);

    drop(site);
    let site = Site::start(&course);
    let student = student.at(&site);
    assert_eq!(look(&student, id)["verdict"], "JE");
    course.problem("sum", "", &[]);
    wait_until("it is accepted", || student.done(id)["verdict"] == "AC");
}

#[test]
fn a_submission_under_which_the_site_keeps_stopping_is_given_up_until_staff_try_it_again() {
    let course = Course::sum("[limits]\ntime = '20s'");
    let site = Site::start(&course);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    let id = student.submit("sum", &c(&format!("sleep(60); {SOLVE}")));
    let count = course.path(&format!("judge-data/running/verdict-{id}"));
    wait_until("its start is counted", || count.metadata().is_ok_and(|file| file.len() == 1));
    drop(site);
    std::fs::write(&count, [0; 6]).unwrap();

    let site = Site::start(&course);
    let teacher = teacher.at(&site);
    expect(&teacher.done(id)["report"], "JE", "the site stopped 6 times");
    assert_eq!(teacher.post_form("/class/problems/sum/retry", &[]).status, 303);
    wait_until("it starts afresh", || count.metadata().is_ok_and(|file| file.len() == 1));
}

#[test]
fn each_acknowledged_submission_is_judged_once_whenever_the_site_is_killed() {
    kills::lose_nothing(3);
}
