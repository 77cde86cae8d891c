//! Who may use each route. The table is `routes.txt`.

use std::collections::BTreeSet;

use regex_lite::Regex;

use crate::harness::*;
use crate::route_table::{rows, values};
use crate::running::{Client, Site};
use crate::wire::Wire;

/// Each method and path in the site's source. A route that is made in any other way than with its
/// path as a literal fails the test.
fn routes_in_source() -> BTreeSet<String> {
    let made =
        Regex::new(r#"\bRoute(::\w+\(\s*("[^"]*")?| \{)|\.route(_service)?\("#).expect("valid");
    let mut routes = BTreeSet::new();
    for (file, code) in files_in(&in_repository("src/site")) {
        for found in made.captures_iter(&code) {
            let place = (file.file_name().and_then(|name| name.to_str()), &found[0]);
            if matches!(place, (Some("http.rs"), "Route {") | (Some("answering.rs"), ".route(")) {
                continue;
            }
            let path = found.get(2).unwrap_or_else(|| panic!("cannot read the route at {place:?}"));
            let method = found[1][2..].split('(').next().unwrap_or_default().to_uppercase();
            routes.insert(format!("{method} {}", path.as_str().trim_matches('"')));
        }
    }
    routes
}

#[test]
fn the_table_has_every_route() {
    let in_table = rows().iter().map(|row| format!("{} {}", row.method, row.route)).collect();
    let in_source = routes_in_source();
    let differing: Vec<_> = in_source.symmetric_difference(&in_table).collect();
    assert!(differing.is_empty(), "only one of routes.txt and the site has {differing:#?}");
}

#[test]
fn each_route_admits_only_those_whom_the_table_names_and_no_form_without_its_token() {
    let course = Course::sum("hints = ['Add them.']");
    course.write("problems/sum/statement.md", "See [the notes](attachments/notes.txt).");
    course.write("problems/sum/attachments/notes.txt", "Notes.");
    course.write("assignments/week.toml", "problems = ['sum']");
    let site = Site::start(&course);
    let [other, owner, _] =
        ["other", "owner", "spare"].map(|id| site.student(&format!("example-{id}")));
    let submission = owner.submit("sum", &c(SOLVE));
    owner.done(submission);
    let run = [("language", "c"), ("source", &c(SOLVE)), ("run", "input"), ("input", "1 2")];
    let trial = owner.post_form("/problems/sum/run", &run);
    let parameters = [
        ("problems", values(["sum"])),
        ("files", values(["attachments/notes.txt"])),
        ("assignments", values(["week"])),
        ("submissions", values([submission])),
        ("trials", values([trial.header("location").trim_start_matches("/trials/")])),
        ("students", values(["example-owner"])),
        ("accounts", values(["example-spare"])),
    ];

    let with_tokens =
        [other, owner, site.user(&["example-assistant", "--assistant"]), site.instructor()];
    let in_browsers = with_tokens.each_ref().map(Client::signed_in);
    let mut faults = Vec::new();
    for row in rows() {
        let request = format!("{} {}", row.method, row.paths(&parameters)[0]);
        let statuses = |users: &[Client]| {
            let answers = users.iter().map(|user| Wire::ask(user, &request));
            let to_sign_in = |head: &str| head.contains("location: /sign-in?next=");
            values(answers.map(|answer| match answer.status {
                303 if to_sign_in(&answer.head) => "in".into(),
                status => status.to_string(),
            }))
        };
        let mut check = |who: &str, found: Vec<String>, wanted: &[&str]| {
            if found != wanted {
                faults.push(format!("{request}, {who}: {found:?}, and not {wanted:?}"));
            }
        };
        let (for_nobody, for_users) = row.statuses.split_at(1);
        check("as nobody", statuses(&[site.nobody()]), for_nobody);
        if row.route.starts_with("/api/") {
            check("with a cookie", statuses(&in_browsers), &for_nobody.repeat(4));
            check("with a token", statuses(&with_tokens), for_users);
            continue;
        }
        if row.method == "POST" {
            for token in [None, Some(""), Some("0123456789abcdef")] {
                let forged = in_browsers.each_ref().map(|user| with_form_token(user, token));
                check("without the form token", statuses(&forged), &["403"; 4]);
            }
        } else {
            check("with a token", statuses(&with_tokens), for_users);
        }
        check("in a browser", statuses(&in_browsers), for_users);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn with_form_token(browser: &Client, token: Option<&str>) -> Client {
    let mut browser = browser.clone();
    browser.headers.retain(|(name, _)| name != "X-Form-Token");
    browser.headers.extend(token.map(|token| ("X-Form-Token".into(), token.into())));
    browser
}
