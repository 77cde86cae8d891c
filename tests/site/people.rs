//! An instructor adds a class, and looks after its accounts.

use base64::Engine;
use serde_json::Value;

use crate::accounts::{between, is_signed_in, sign_in};
use crate::harness::*;
use crate::running::{Reply, Site};

const PASSWORD: &str = "class=\"password\">";

fn listed(course: &Course, key: &str) -> String {
    let users: Value = course.judge(&["users", "list", "--json"]).json();
    column(&users["users"], key)
}

fn first_password(slips: &Reply) -> String {
    between(&slips.text(), PASSWORD, "<")
}

#[test]
fn a_roster_gives_slips_once_and_importing_again_adds_only_the_new() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let teacher = site.instructor();
    let roster = "Student ID;Name;Email\r\n007;=Example <One>;one@example.com\r\n\
        008;Example Two;\r\n008;Example Two;\r\n../9;Example Three;\r\n";
    let wide: Vec<_> =
        format!("\u{feff}{roster}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let slips = teacher.upload("/people/import", &[], &[("class.csv", &wide)]);
    let page = slips.text();
    mentions(&page, &["Added 2 students", "class.csv:4", "got no account", "&lt;One&gt;"]);
    let password = first_password(&slips);
    let sheet = between(&page, "text/csv;base64,", "\"").replace("&#x2f;", "/");
    let sheet = base64::engine::general_purpose::STANDARD.decode(sheet).unwrap();
    let row = format!("007,'=Example <One>,one@example.com,{password},{}", site.url);
    mentions(&String::from_utf8(sheet).unwrap(), &[&row]);

    let lines = "7,Example One\n9,Three, Example\n";
    let again = teacher.post_form("/people/import", &[("lines", lines)]);
    mentions(&again.text(), &["Added 1 student.", "Three, Example", "taken for the account 007"]);
    assert_eq!(listed(&course, "id"), "007 008 9 example-teacher");
    assert_eq!(sign_in(&site.nobody(), "007", &password).status, 303);
    let found = teacher.get("/people?q=ONE%40example").text();
    assert!(found.contains("accounts/007") && !found.contains("accounts/008"));

    let reissued = teacher.post_form("/people/slips", &[]);
    assert_eq!(reissued.text().matches(PASSWORD).count(), 2);
    let signs_in = |(id, password): (&str, String)| sign_in(&site.nobody(), id, &password).status;
    let tries =
        [("007", password), ("008", first_password(&reissued)), ("9", first_password(&again))];
    assert_eq!(tries.map(signs_in), [303, 303, 401]);

    for (lines, answer) in [
        ("10,Example\n10,Example", "Line 2 (10) was passed over"),
        ("11 Example Four", "where its id ends"),
        ("12,Example\nstudent,Example\n13,Example", "Start with the line id,name"),
        ("id,name", "lists nobody"),
    ] {
        mentions(&teacher.post_form("/people/import", &[("lines", lines)]).text(), &[answer]);
    }
    let empty = teacher.upload("/people/import", &[], &[("empty.csv", b"id,name\n")]);
    assert_eq!(empty.status, 422);
    mentions(&empty.text(), &["empty.csv lists nobody"]);
}

#[test]
fn an_instructor_resets_disables_and_promotes_but_one_instructor_always_stays() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let (teacher, student) = (site.instructor(), site.student("example a@x"));
    let (page, own) = ("/people/accounts/example%20a%40x", "/people/accounts/example-teacher");
    mentions(&teacher.get("/people").text(), &[page]);
    mentions(&teacher.get(page).text(), &["Reset the password"]);
    let browser = student.signed_in();
    let password = first_password(&teacher.post_form(&format!("{page}/reset"), &[]));
    assert_eq!([&student, &browser].map(is_signed_in), [false, false]);

    let signs_in = || sign_in(&site.nobody(), &student.id, &password);
    let browser = site.nobody().with_sign_in_from(&signs_in());
    teacher.post_form(page, &[("access", "disabled"), ("role", "instructor")]);
    assert_eq!((signs_in().status, is_signed_in(&browser)), (403, false));
    for change in [("role", "assistant"), ("access", "disabled")] {
        mentions(&teacher.post_form(own, &[change]).text(), &["someone else an instructor"]);
    }
    teacher.post_form(page, &[("access", "enabled")]);
    assert_eq!((signs_in().status, is_signed_in(&browser)), (303, false));

    let added = teacher.post_form("/people", &[("id", "example-b"), ("role", "assistant")]);
    assert_eq!(sign_in(&site.nobody(), "example-b", &first_password(&added)).status, 303);
    assert_eq!(teacher.post_form("/people", &[("id", "EXAMPLE-B")]).status, 422);
    assert_eq!(teacher.post_form(own, &[("role", "assistant")]).status, 303);
    assert_eq!(teacher.get("/people").status, 403);
    assert_eq!(listed(&course, "role"), "instructor assistant assistant");

    let database = rusqlite::Connection::open(course.path("judge-data/judge.sqlite")).unwrap();
    let all = "SELECT group_concat(description, '. ') FROM changes";
    let log: String = database.query_row(all, [], |row| row.get(0)).unwrap();
    mentions(&log, &["reset the password of", "disabled the", "from instructor to assistant"]);
}

#[test]
fn a_join_code_makes_students_while_it_is_open_and_takes_over_nobody() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let teacher = site.instructor();
    teacher.post_form("/people/import", &[("lines", "6501\tExample One\tone@example.com")]);
    assert_eq!(site.nobody().get("/join").status, 404);
    teacher.post_form("/people/sign-up", &[("state", "open")]);
    let code = between(&teacher.get("/people").text(), "id=\"join-code\">", "<");
    let join = |code: &str, id: &str| {
        let form =
            [("code", code), ("id", id), ("password", "some new words"), ("role", "instructor")];
        site.nobody().post_form("/join", &form)
    };
    assert_eq!(join("", "example-a").status, 403);
    for id in ["6501", "06501", "\u{ff16}501", "ONE@example.com", "Example-Teacher"] {
        mentions(&join(&code, id).text(), &["already has this id"]);
    }
    let joined = join(&code.to_uppercase().replace('-', " "), "6502");
    let account = site.nobody().with_sign_in_from(&joined).get("/account");
    mentions(&account.text(), &["6502 · student"]);
    let import = teacher.post_form("/people/import", &[("lines", "id,name\n6502,Example Two")]);
    mentions(&import.text(), &["6502 signed up with the join code"]);

    teacher.post_form("/people/sign-up", &[("state", "closed")]);
    assert_eq!(join(&code, "6503").status, 404);
}
