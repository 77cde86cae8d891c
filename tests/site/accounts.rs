//! Getting an account, signing in, and looking after it.

use serde_json::json;

use crate::harness::*;
use crate::running::{Client, Reply, Site};

const CHOSEN: &str = "four unrelated words";

/// The text between the first `start` and the next `end`.
#[track_caller]
pub fn between(text: &str, start: &str, end: &str) -> String {
    let (_, rest) = text.split_once(start).unwrap_or_else(|| panic!("no {start} in {text}"));
    rest.split(end).next().unwrap_or_default().into()
}

pub fn sign_in(client: &Client, id: &str, password: &str) -> Reply {
    client.post_form("/sign-in", &[("id", id), ("password", password)])
}

pub fn is_signed_in(client: &Client) -> bool {
    client.get("/account").status == 200
}

fn change_password(browser: &Client, current: &str, new: &str) -> Reply {
    browser.post_form("/account/password", &[("current", current), ("password", new)])
}

#[test]
fn the_first_link_makes_one_instructor_however_many_use_it_at_once() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let (nobody, key) = (site.nobody(), between(&site.log(), "/setup?key=", "\n"));
    mentions(&nobody.get("/sign-in").text(), &["no instructor yet"]);
    assert_eq!(nobody.get("/setup?key=wrong").status, 403);
    assert_eq!(nobody.get(&format!("/setup?key={key}")).status, 200);
    let set_up = |key: &str, id: &str, password: &str| {
        nobody.post_form("/setup", &[("key", key), ("id", id), ("password", password)])
    };
    assert_eq!(set_up("", "example-a", CHOSEN).status, 403);
    mentions(&set_up(&key, "example-a", "short").text(), &["at least 10", "example-a"]);

    let mut replies = std::thread::scope(|scope| {
        let racers = ["example-a", "example-b", "example-c"];
        let racers = racers.map(|id| scope.spawn(|| set_up(&key, id, CHOSEN)));
        racers.map(|racer| racer.join().unwrap())
    });
    replies.sort_by_key(|reply| reply.status);
    assert_eq!(replies.each_ref().map(|reply| reply.status), [303, 404, 404]);
    let page = nobody.with_sign_in_from(&replies[0]).get(replies[0].header("location"));
    mentions(&page.text(), &["add your class"]);
    let users = course.judge(&["users", "list", "--json"]).json();
    assert_eq!(column(&users["users"], "role"), "instructor");

    drop(site);
    assert!(!Site::start(&course).log().contains("/setup"));
}

#[test]
fn the_first_link_ends_when_the_command_line_adds_an_instructor() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let link = format!("/setup?key={}", between(&site.log(), "/setup?key=", "\n"));
    site.user(&["example-assistant", "--assistant"]);
    assert_eq!(site.nobody().get(&link).status, 200);
    site.instructor();
    assert_eq!(site.nobody().get(&link).status, 404);
}

#[test]
fn signing_in_ignores_case_leads_only_to_this_site_and_lasts_until_signing_out() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let (student, nobody) = (site.student(" Exa\u{301}mple One@x "), site.nobody());
    assert_eq!(student.id, "Ex\u{e1}mple One@x");
    course.judge(&["users", "add", "EX\u{c1}MPLE one@X"]).refused(&["case does not count"]);
    for id in ["", "a\u{1b}b", "a/b", "..", &"a".repeat(81)] {
        course.judge(&["users", "add", id]).refused(&["choose another"]);
    }

    let answers = [student.id.as_str(), "example-unknown"].map(|id| {
        let reply = sign_in(&nobody, id, "wrong");
        (reply.status, reply.text().replace(id, ""))
    });
    assert_eq!((answers[0].0, &answers[0]), (401, &answers[1]));

    for (next, wanted) in [
        ("/submissions?page=2", "/submissions?page=2"),
        ("//other.example", "/"),
        ("/\\other.example", "/"),
        ("/\t/other.example", "/"),
        ("https://other.example", "/"),
    ] {
        let form = [("id", "ex\u{e1}mple ONE@x"), ("password", &student.password), ("next", next)];
        assert_eq!(nobody.post_form("/sign-in", &form).header("location"), wanted);
    }
    let browser = student.signed_in();
    mentions(&browser.get("/account").text(), &["password that you were given"]);
    assert_eq!(browser.post_form("/sign-out", &[]).status, 303);
    assert!(!is_signed_in(&browser));
}

#[test]
fn a_form_from_another_site_signs_nobody_in() {
    let course = Course::sum("");
    let site = Site::start_with(&course, &["--url", "http://judge.example"]);
    let student = site.student("example-a");
    for (header, value, status) in [
        ("Sec-Fetch-Site", "cross-site", 403),
        ("Sec-Fetch-Site", "same-site", 403),
        ("Origin", "http://other.example", 403),
        ("Origin", "null", 403),
        ("Sec-Fetch-Site", "same-origin", 303),
        ("Origin", &site.url, 303),
        // A proxy has put its own Host in.
        ("Origin", "http://judge.example", 303),
    ] {
        let browser = site.nobody().with_header(header, value);
        assert_eq!(sign_in(&browser, &student.id, &student.password).status, status, "{value}");
    }
}

#[test]
fn guessing_is_slowed_but_locks_out_neither_the_lab_nor_its_victim() {
    let course = Course::sum("");
    let site = Site::start_with(&course, &["--proxy", "127.0.0.1"]);
    let (victim, newcomer) = (site.instructor(), site.student("example-a"));
    let changed = change_password(&victim.signed_in(), &victim.password, CHOSEN);
    let own_browser = changed.headers.get_all("set-cookie").iter().find_map(|cookie| {
        let cookie = cookie.to_str().ok()?.split(';').next()?;
        cookie.contains("judge_browser=").then(|| site.nobody().with_header("Cookie", cookie))
    });
    let lab = site.nobody();
    let until_slowed = |guess: &dyn Fn() -> Reply| {
        let slowed = (0..20).map(|_| guess()).find(|reply| reply.status == 429).expect("a pause");
        assert!(slowed.header("retry-after").parse::<u32>().unwrap() > 0);
    };

    let for_token = json!({ "id": "EXAMPLE-teacher", "password": "wrong" });
    until_slowed(&|| lab.post_json("/api/v1/tokens", &for_token));
    assert_eq!(sign_in(&own_browser.unwrap(), &victim.id, CHOSEN).status, 303);
    let home = site.nobody().with_header("X-Forwarded-For", "192.0.2.1");
    assert_eq!(sign_in(&home, &victim.id, CHOSEN).status, 303);

    until_slowed(&|| sign_in(&lab, "example-unknown", "wrong"));
    until_slowed(&|| change_password(&newcomer, "wrong", CHOSEN));
    assert_eq!(sign_in(&lab, &newcomer.id, &newcomer.password).status, 303);

    victim.post_form("/people/sign-up", &[("state", "open")]);
    until_slowed(&|| lab.post_form("/join", &[("code", "wrong")]));

    let reset = course.judge(&["users", "reset", "Example-Teacher", "--json"]).json();
    assert_eq!(sign_in(&lab, &victim.id, text(&reset["password"])).status, 303);
    assert!(!is_signed_in(&victim));
}

#[test]
fn a_user_changes_their_password_and_revokes_their_own_tokens_and_none_is_stored() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let (here, elsewhere) = (student.signed_in(), student.signed_in());
    mentions(&change_password(&here, "wrong", CHOSEN).text(), &["current password is wrong"]);
    mentions(&change_password(&here, &student.password, "aaaaaaaaaaaa").text(), &["too easy"]);
    assert_eq!(change_password(&here, &student.password, CHOSEN).status, 303);
    assert_eq!([&here, &elsewhere, &student].map(is_signed_in), [true, false, true]);
    let signs_in = |password| sign_in(&site.nobody(), "example-a", password).status;
    assert_eq!([student.password.as_str(), CHOSEN].map(signs_in), [401, 303]);

    here.post_form("/account/name", &[("name", "<b>Example</b>")]);
    let page = here.post_form("/account/tokens", &[("label", "laptop")]).text();
    assert!(page.contains("&lt;b&gt;Example") && !page.contains("<b>Example"));
    let token = between(&page, "id=\"new-token\">", "<");
    let script = site.nobody().with_header("Authorization", &format!("Bearer {token}"));
    assert_eq!(script.get("/api/v1/account").json()["name"], "<b>Example</b>");
    assert!(!here.get("/account").text().contains(&token));
    for file in std::fs::read_dir(course.path("judge-data")).unwrap().flatten() {
        let bytes = std::fs::read(file.path()).unwrap_or_default();
        let stored = String::from_utf8_lossy(&bytes);
        assert!([&token, &student.password, CHOSEN].iter().all(|one| !stored.contains(*one)));
    }

    let digest = between(&between(&page, "<td>laptop", "</tr>"), "\"digest\" value=\"", "\"");
    site.student("example-b").post_form("/account/revoke", &[("digest", &digest)]);
    assert!(is_signed_in(&script));
    here.post_form("/account/revoke", &[("digest", &digest)]);
    assert!(!is_signed_in(&script));

    let form = [("current", CHOSEN), ("password", "other words again"), ("revoke_tokens", "on")];
    here.post_form("/account/password", &form);
    assert_eq!([&here, &student].map(is_signed_in), [true, false]);
}
