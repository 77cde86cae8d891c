//! What holds when accounts and files change under a running site.

use serde_json::json;

use crate::harness::*;
use crate::running::Site;
use crate::wire::Wire;

const SUBMIT: &str = "/api/v1/submissions";

#[test]
fn a_request_that_began_before_a_reset_is_refused_after_it() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let body = json!({ "problem": "sum", "files": { "main.c": c(SOLVE) } }).to_string();
    let headers = format!("Content-Length: {}\r\nExpect: 100-continue\r\n", body.len());
    let mut wire = Wire::begin(&student, &format!("POST {SUBMIT}"), &headers);
    assert_eq!(wire.status(), 100);
    assert_eq!(course.judge(&["users", "reset", "example-a"]).status, 0);
    wire.send(body);
    mentions(&wire.rest(), &["HTTP/1.1 401"]);
}

#[test]
fn an_old_submission_shows_no_test_that_has_since_been_put_out_of_sight() {
    let course = Course::sum("");
    let with_group = |group: &str| {
        let settings = format!("groups = [{{ name = 'small', points = 100, {group} }}]");
        course.problem("twice", &settings, &[("small-1", "424242\n", "848484\n")]);
    };
    with_group("hidden = false");
    let assign = |lines: &str| course.write("assignments/week.toml", lines);
    assign("problems = ['twice']");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let id = student.submit("twice", "int main() {}");
    let shows_test = || student.done(id).to_string().contains("424242");
    assert!(shows_test());

    for lines in ["problems = ['sum']", "problems = ['twice']\nfeedback.diff = false"] {
        assign(lines);
        assert!(!shows_test(), "{lines}");
    }
    assign("problems = ['twice']");
    assert!(shows_test());
    with_group("hidden = true");
    assert!(!shows_test());
}

#[test]
fn files_that_go_or_break_open_nothing_and_misfile_no_work() {
    let course = Course::sum("");
    course.problem("other", "", &[("1", "2 3\n", "5\n")]);
    course.problem("exam", "", &[("1", "2 3\n", "5\n")]);
    let closed = "problems = ['sum', 'other']\ndue = 2020-01-01T00:00:00Z\n";
    course.write("assignments/week.toml", closed);
    let site = Site::start(&course);
    let student = site.student("example-a");
    let work = json!({ "problem": "sum", "files": { "main.c": c(SOLVE) } });
    let status = || student.post_json(SUBMIT, &work).status;
    assert_eq!(status(), 403);

    std::fs::rename(course.path("assignments"), course.path("aside")).unwrap();
    assert_eq!(column(&student.get("/api/v1/problems").json()["problems"], "id"), "other sum");
    assert_eq!(status(), 403);

    course.write("problems/other/problem.toml", "title =");
    course.write("assignments/week.toml", format!("{closed}late.percent = 25"));
    let earns = &student.done(student.submit("sum", &c(SOLVE)))["earns"];
    assert_eq!((&earns["mark"], &earns["adjustments"][0]["kind"]), (&json!(75), &json!("late")));
    course.write("sum.c", c(SOLVE));
    let token = student.headers[0].1.trim_start_matches("Bearer ");
    let mut submit = course.command(&["submit", "sum.c"]);
    let ran = Ran::of(submit.env("JUDGE_URL", &site.url).env("JUDGE_TOKEN", token));
    mentions(&ran.stdout, &["In week it earns 75 of 100.", "25%"]);

    course.write("assignments/next.toml", "problems = ['sum'");
    assert_eq!(status(), 422);
    std::fs::remove_file(course.path("assignments/next.toml")).unwrap();
    std::fs::remove_file(course.path("judge-data/judge.sqlite")).unwrap();
    assert_eq!(status(), 503);
}
