//! What users write stays text on every page.

use serde_json::json;

use crate::harness::*;
use crate::route_table::{values, visit_all};
use crate::running::{Reply, Site};
use crate::wire::Wire;

const PLACES: &str =
    "id name label query title hint assignment comment file source compiler output stderr";

/// It would end an attribute in either kind of quotes, and then open an element.
fn markup(place: &str) -> String {
    format!("\"'><zq-{place}>")
}

fn escaped(text: &str) -> String {
    percent_encoding::utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC).to_string()
}

#[test]
fn markup_in_anything_that_users_write_stays_text() {
    let [id, name, label, query] = ["id", "name", "label", "query"].map(markup);
    let [title, hint, assignment, comment] = ["title", "hint", "assignment", "comment"].map(markup);
    let [file, source, compiler] = ["file", "source", "compiler"].map(markup);
    let [output, stderr] = ["output", "stderr"].map(markup);
    let course = Course::sum("");
    course.write("problems/sum/problem.toml", format!("title = {title:?}\nhints = [{hint:?}]"));
    let week = format!("title = {assignment:?}\nproblems = ['sum']\n[students.{id:?}]");
    course.write("assignments/week.toml", format!("{week}\ncomment = {comment:?}"));
    let site = Site::start(&course);
    let student = site.user(&[&id]);
    let (browser, instructor) = (student.signed_in(), site.instructor());
    let renamed = browser.post_form("/account/name", &[("name", &name)]);
    assert_eq!(renamed.status, 303);
    browser.post_form("/account/tokens", &[("label", &label)]);
    browser.post_form("/problems/sum/hints", &[]);

    let printing = c(&format!("// {source}\nputs({output:?}); fputs({stderr:?}, stderr);"));
    let sources =
        [format!("#error {compiler}"), printing.replace("return 0", "return 1"), printing];
    let submissions = sources.each_ref().map(|source| {
        let body = json!({ "problem": "sum", "files": { format!("{file}.c"): source } });
        let reply = student.post_json("/api/v1/submissions", &body);
        reply.json()["id"].as_i64().unwrap_or_else(|| panic!("{}", reply.text()))
    });
    submissions.iter().for_each(|id| drop(student.done(*id)));
    let run = [("language", "c"), ("source", &sources[2]), ("run", "input"), ("input", &query)];
    let trial = browser.post_form("/problems/sum/run", &run).header("location").to_string();
    wait_until("the run has ended", || browser.get(&trial).text().contains("zq-output"));

    let parameters = [
        ("problems", values(["sum".into(), escaped(&query)])),
        ("files", values([escaped(&query)])),
        ("assignments", values(["week".into(), escaped(&query)])),
        ("submissions", values(submissions)),
        ("trials", values([trial.trim_start_matches("/trials/")])),
        ("students", values([escaped(&id)])),
        ("accounts", values([escaped(&id)])),
    ];
    let keys = ["q", "next", "name", "text", "pattern", "algorithm", "language", "code", "id"];
    let pages = ["/sign-in", "/explain", "/people", "/submissions", "/problems/sum"];
    let mut more = vec![format!("/problems/sum?from={}", submissions[2])];
    for page in pages.iter().chain(&["/class/assignments/week", "/class/problems/sum/file"]) {
        more.extend(keys.map(|key| format!("{page}?{key}={}", escaped(&format!("/{query}")))));
    }

    let mut pages = Vec::new();
    for user in [&site.nobody(), &browser, &instructor] {
        let answers = visit_all(user, &parameters, &more).into_iter();
        let in_html = answers.filter(|(_, answer)| answer.head.contains("text/html"));
        pages.extend(in_html.map(|(path, answer)| (path, answer.body)));
    }
    // A form that fails is shown again with what was typed.
    let typed = ["id", "name", "label", "source", "language", "text", "title", "lines", "email"];
    let typed = typed.map(|field| (field, query.as_str()));
    for path in ["/sign-in", "/people/import", "/class/new-assignment", "/problems/sum/submit"] {
        pages.push((format!("POST {path}"), instructor.post_form(path, &typed).text()));
    }
    let long_notice =
        format!("{}={}{}", notice_cookie(&renamed), escaped(&query), "a".repeat(5000));
    let with_notice = Wire::ask(&site.nobody().with_header("Cookie", &long_notice), "GET /sign-in");
    assert!(with_notice.body.contains("zq-query") && !with_notice.body.contains(&"a".repeat(301)));
    pages.push(("a notice".into(), with_notice.body));

    for (path, page) in &pages {
        let raw = page.lines().find(|line| line.contains("<zq") || line.contains("\"'>"));
        assert_eq!(raw, None, "{path}");
    }
    for place in PLACES.split(' ') {
        let is_shown = pages.iter().any(|(_, page)| page.contains(&format!("&lt;zq-{place}")));
        assert!(is_shown, "no page showed the {place}");
    }
}

fn notice_cookie(reply: &Reply) -> &str {
    reply.header("set-cookie").split('=').next().expect("a name")
}
