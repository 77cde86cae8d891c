//! Changing a problem's files on the site, and rejudging.

use crate::harness::*;
use crate::running::{Client, Reply, Site};

const PAGE: &str = "/class/problems/sum";

fn post(client: &Client, action: &str, fields: &[(&str, &str)]) -> Reply {
    client.post_form(&format!("{PAGE}/{action}"), fields)
}

fn save(client: &Client, name: &str, text: &str) -> Reply {
    post(client, "file", &[("name", name), ("text", text)])
}

/// Waits for the rejudging to end, and returns its page and the id that its form sends.
fn rejudged(teacher: &Client) -> (String, String) {
    let field = r#"name="rejudging" value=""#;
    wait_until("it is rejudged", || teacher.get(PAGE).text().contains(field));
    let page = teacher.get(PAGE).text();
    let id =
        page.split(field).nth(1).and_then(|rest| rest.split('"').next()).expect("an id").into();
    (page, id)
}

#[test]
fn a_rejudging_shows_which_marks_would_move_and_moves_them_only_when_it_is_applied() {
    let course = Course::sum(TWO_NUMBERS);
    course.write("reference/sum.rs", REFERENCE);
    course.write("assignments/week1.toml", "title = 'First week'\nproblems = ['sum']\n");
    let site = Site::start(&course);
    let (lucky, right) = (site.student("example-lucky"), site.student("example-right"));
    let teacher = site.instructor();
    let id = lucky.submit("sum", &c(r#"puts("5");"#));
    accepted(&lucky.done(id)["report"]);
    right.done(right.submit("sum", &c(SOLVE)));

    let test: [(_, &[u8]); 2] = [("2.in", b"4 4\n"), ("2.ans", b"8\n")];
    assert_eq!(
        teacher.upload(&format!("{PAGE}/upload"), &[("folder", "tests")], &test).status,
        303
    );
    mentions(&teacher.get("/class/problems").text(), &["2 judged on an older version"]);
    post(&teacher, "rejudge", &[]);
    let (_, first) = rejudged(&teacher);
    save(&teacher, "tests/3.in", "1 1\n");
    let refused = post(&teacher, "apply", &[("rejudging", &first)]);
    assert_eq!(refused.status, 409);
    mentions(&refused.text(), &["changed again, so nothing was applied"]);
    post(&teacher, "discard", &[]);
    mentions(&teacher.get(PAGE).text(), &["Rejudge 2 submissions"]);

    post(&teacher, "rejudge", &[]);
    drop(site);
    let site = Site::start(&course);
    let [teacher, lucky] = [teacher, lucky].map(|one| one.at(&site));
    let (page, second) = rejudged(&teacher);
    mentions(&page, &["1 mark would move", "example-lucky", "First week", "100 → 33.33"]);
    assert!(!page.contains("example-right"));
    assert_eq!(post(&teacher, "apply", &[("rejudging", &first)]).status, 409);
    accepted(&lucky.done(id)["report"]);

    assert_eq!(post(&teacher, "apply", &[("rejudging", &second)]).status, 303);
    let applied = lucky.get(&format!("/api/v1/submissions/{id}")).json();
    assert_eq!([text(&applied["state"]), text(&applied["verdict"])], ["done", "WA"]);
    wait_until("it is diagnosed", || lucky.done(id)["report"]["counterexample"].is_object());
    mentions(&teacher.get(PAGE).text(), &["Every verdict is from the problem as it is now"]);
    mentions(&teacher.get("/class/changes").text(), &["1 result and 1 mark changed"]);
}

#[test]
fn a_change_of_a_compilers_command_or_limits_puts_verdicts_out_of_date_and_a_comment_does_not() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    let source = format!("#ifndef COURSE\n#error no flag\n#endif\n{}", c(SOLVE));
    assert_eq!(student.done(student.submit("sum", &source))["verdict"], "CE");

    let download = || teacher.get("/class/assignments/-practice/grades.csv").status;
    for (settings, status) in [
        ("# Ours.\n[languages.c]\nname = 'Plain C'\n", 200),
        ("[compile]\ntime = '50s'\n", 409),
        ("[languages.c]\ncompile = ['gcc', '-DCOURSE', '{sources}', '-o', '{binary}']\n", 409),
    ] {
        course.write("judge.toml", settings);
        assert_eq!(download(), status, "{settings}");
    }
    post(&teacher, "rejudge", &[]);
    let (page, id) = rejudged(&teacher);
    mentions(&page, &["0 → 100"]);
    post(&teacher, "apply", &[("rejudging", &id)]);
    assert_eq!(download(), 200);
}

#[test]
fn only_a_problems_own_files_are_changed_and_no_edit_is_lost_or_breaks_its_settings() {
    let course = Course::sum("");
    course.write("outside/kept.txt", "marker");
    for (link, target) in [("linked", "outside"), ("link.txt", "outside/kept.txt")] {
        let link = course.path(&format!("problems/sum/{link}"));
        std::os::unix::fs::symlink(course.path(target), link).unwrap();
    }
    let site = Site::start(&course);
    let teacher = site.instructor();
    let absolute = course.path("outside/kept.txt").display().to_string();
    for name in ["../../outside/kept.txt", &absolute, "linked/kept.txt", "link.txt", "tests"] {
        let shown = teacher.get(&format!("{PAGE}/file?name={name}"));
        let uploaded = teacher.upload(&format!("{PAGE}/upload"), &[], &[(name, b"new")]);
        let removed = post(&teacher, "remove", &[("name", name)]);
        let replies = [shown, save(&teacher, name, "new"), uploaded, removed];
        assert_eq!(replies.map(|reply| reply.status), [422; 4], "{name}");
    }
    assert_eq!(course.read("outside/kept.txt"), "marker");

    let broken = save(&teacher, "problem.toml", "title = 'Typed'\ntimelimit = 3\n");
    assert_eq!(broken.status, 422);
    mentions(&broken.text(), &["problem.toml:2", "timelimit = 3"]);
    assert!(!course.read("problems/sum/problem.toml").contains("Typed"));
    assert_eq!(save(&teacher, "problem.toml", "title = 'Typed'\r\n").status, 303);
    assert_eq!(course.read("problems/sum/problem.toml"), "title = 'Typed'\n");

    let halved =
        save(&teacher, "problem.toml", "title = 'Sum'\n[[groups]]\nname = '1'\npoints = 50");
    mentions(halved.header("set-cookie"), &["out%20of%2050%20and%20not%20100"]);

    course.write("problems/sum/statement.md", "\u{feff}Theirs\r\n");
    let late = post(&teacher, "file", &[("name", "statement.md"), ("text", "Mine\n"), ("was", "")]);
    assert_eq!(late.status, 409);
    mentions(&late.text(), &["changed since you opened it", "Mine"]);
    save(&teacher, "statement.md", "Mine\n");
    assert_eq!(course.read("problems/sum/statement.md"), "\u{feff}Mine\r\n");
    post(&teacher, "remove", &[("name", "statement.md")]);
    assert!(!course.path("problems/sum/statement.md").exists());
}

#[test]
fn the_built_in_problems_say_how_to_get_files_that_can_be_changed() {
    let course = Course::empty();
    let site = Site::start(&course);
    let teacher = site.instructor();
    let form = [("name", "statement.md"), ("text", "")];
    let replies = [
        teacher.get("/class/problems/z-array"),
        teacher.post_form("/class/problems/z-array/file", &form),
    ];
    replies.iter().for_each(|reply| mentions(&reply.text(), &["judge init ."]));
    assert_eq!(replies.map(|reply| reply.status), [200, 409]);
}
