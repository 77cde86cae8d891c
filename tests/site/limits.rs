//! What a site does with requests that are too large, too many, or of the wrong kind.

use serde_json::json;

use crate::harness::*;
use crate::running::{Client, Site};
use crate::wire::Wire;

const SUBMIT: &str = "POST /api/v1/submissions";
const MIB: usize = 1 << 20;

#[test]
fn a_refusal_reaches_a_client_that_is_still_sending() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let piece = vec![b' '; MIB];
    let chunk = [format!("{MIB:x}\r\n").as_bytes(), &piece, b"\r\n"].concat();
    let announced = format!("Content-Length: {}\r\n", 40 * MIB);
    for (client, header, piece, status) in [
        (&student, announced.as_str(), &piece, 413),
        (&student, "Transfer-Encoding: chunked\r\n", &chunk, 413),
        (&site.nobody(), &announced, &piece, 401),
    ] {
        let mut wire = Wire::begin(client, SUBMIT, header);
        (0..40).for_each(|_| wire.send(piece));
        assert_eq!(wire.status(), status);
        mentions(&wire.rest(), &["connection: close", "{\"message\":"]);
    }
    let mut asking = Wire::begin(&student, SUBMIT, &format!("{announced}Expect: 100-continue\r\n"));
    assert_eq!(asking.status(), 413);
    let mut broken = Wire::begin(&student, SUBMIT, "Transfer-Encoding: chunked\r\n");
    broken.send("no number\r\n");
    assert_eq!(broken.status(), 400);

    let padded = |kib: usize| format!("Cookie: other={}\r\n", "a".repeat(kib << 10));
    let statuses = [30, 34].map(|kib| Wire::begin(&student, "GET /healthz", &padded(kib)).status());
    assert_eq!(statuses, [200, 431]);

    let fields = vec![("a", ""); 5001];
    let refusals = [
        student.post_form("/sign-in", &fields),
        student.upload("/problems/sum/submit", &fields, &[]),
    ];
    for refusal in refusals {
        assert_eq!(refusal.status, 413);
        mentions(&refusal.text(), &["5000 fields"]);
    }
}

#[test]
fn the_api_refuses_in_json_and_every_page_answers_to_head() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    for (method, path, status) in [
        ("GET", "/api", 404),
        ("POST", "/api/v2/anything", 404),
        ("GET", "/api/v1/submissions/%ff", 404),
        ("GET", "/api/v1/submissions/99999999999999999999", 404),
        ("DELETE", "/api/v1/submissions/1", 405),
        ("POST", "/api/v1/problems", 405),
        ("POST", "/api/v1/submissions", 400),
    ] {
        let reply = student.try_send(method, path, "text/plain", b"{".into()).unwrap();
        assert_eq!(reply.status, status, "{method} {path}");
        assert!(text(&reply.json()["message"]).ends_with('.'), "{}", reply.text());
    }
    assert_eq!(student.post_json("/api/v1/problems", &json!({})).header("allow"), "GET,HEAD");
    assert_eq!(site.nobody().get("/api/v1/problems").header("www-authenticate"), "Bearer");
    mentions(&student.get("/sign-out").text(), &["only takes a form"]);

    let length = site.nobody().get("/sign-in").bytes.len();
    let head = Wire::begin(&site.nobody(), "HEAD /sign-in", "Connection: close\r\n").rest();
    mentions(&head, &["200 OK", &format!("content-length: {length}"), "default-src 'none'"]);
    assert!(head.ends_with("\r\n\r\n"), "{head}");
}

#[test]
fn uploads_that_hang_and_open_streams_count_against_their_own_user_only() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let [greedy, other] = ["example-a", "example-b"].map(|id| site.student(id));
    let status_of_upload = |client: &Client| {
        client.post("/api/v1/submissions", "application/json", vec![b' '; MIB]).status
    };
    let hang = || {
        let mut wire = Wire::begin(&greedy, SUBMIT, &format!("Content-Length: {}\r\n", 8 * MIB));
        wire.send(vec![b' '; 7 * MIB + MIB / 2 + MIB / 4]);
        wire
    };
    let mut hanging = Vec::new();
    // One of them is refused if the trial upload overtakes it, so more are added until it is not.
    wait_until("uploads are refused", || {
        hanging.push(hang());
        status_of_upload(&greedy) == 503
    });
    assert_eq!(status_of_upload(&other), 400);
    let id = greedy.submit("sum", &c(SOLVE));
    drop(hanging);
    wait_until("the memory is given back", || status_of_upload(&greedy) == 400);

    let listen = |client| {
        let mut wire = Wire::begin(client, &format!("GET /submissions/{id}/events"), "");
        (wire.status(), wire)
    };
    let streams: Vec<_> = (0..32).map(|_| listen(&greedy)).collect();
    assert!(streams.iter().all(|(status, _)| *status == 200));
    let instructor = site.instructor();
    assert_eq!([listen(&greedy).0, listen(&instructor).0], [429, 200]);
    drop(streams);
    wait_until("a stream is free", || listen(&greedy).0 == 200);
}

#[test]
fn connections_have_the_hard_limit_on_files_and_leave_enough_for_judging() {
    let course = Course::sum("");
    let mut shell = course.program("sh");
    let serve = "ulimit -Sn 100 && ulimit -Hn 688 && exec \"$0\" serve --listen 127.0.0.1:0 -j 1";
    shell.args(["-c", serve, JUDGE]);
    let site = Site::start_by(&course, shell);
    let student = site.student("example-a");
    // The student's client keeps this connection.
    assert_eq!(student.get("/healthz").status, 200);
    mentions(&site.log(), &["room for 400 connections", "ulimit -Hn"]);

    let connect = || {
        let mut wire = Wire::begin(&student, "GET /healthz", "");
        (wire.status(), wire)
    };
    let held: Vec<_> = (1..300).map(|_| connect()).collect();
    assert!(held.iter().all(|(status, _)| *status == 200));
    let mut refused = Wire::open(&student);
    assert_eq!(refused.status(), 503);
    mentions(&refused.rest(), &["too many connections"]);

    let as_usual = "struct rlimit files; getrlimit(RLIMIT_NOFILE, &files);
        if (files.rlim_cur == 64 && files.rlim_max == 64) puts(\"5\");";
    accepted(&student.done(student.submit("sum", &c(as_usual)))["report"]);
}
