//! `judge backup`, and the data folders that a site will and will not open.

use std::os::unix::fs::PermissionsExt;

use rusqlite::Connection;

use crate::harness::*;
use crate::running::Site;

const SERVE: [&str; 3] = ["serve", "--listen", "127.0.0.1:0"];

#[test]
fn a_backup_of_a_running_site_is_private_overwrites_nothing_and_can_be_restored() {
    let course = Course::sum("");
    course.judge(&["backup", "copy"]).refused(&["holds no site's database", "--data"]);
    course.write("empty/judge.sqlite", "");
    course.judge(&["backup", "copy", "--data", "empty"]).refused(&["holds no site's database"]);
    let add = |id| course.judge(&["users", "add", id]).stderr;
    mentions(&add("example-b"), &["Made a new data folder, /", "/judge-data."]);
    assert_eq!(add("example-c"), "");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let (judged, lost) = (student.submit("sum", &c(SOLVE)), 3);
    student.done(judged);
    let waiting = student.submit("sum", &c(&format!("usleep(300000); {SOLVE}")));
    mentions(&course.judge(&["backup", "copy"]).stdout, &["with 2 submissions"]);
    assert_eq!(course.path("copy").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(student.submit("sum", &c(SOLVE)), lost);
    course.judge(&["backup", "copy"]).refused(&["copy is already there"]);
    course.judge(&SERVE).refused(&["another site is running", "--data"]);
    drop(site);

    let restore = "mv judge-data old && mkdir judge-data && cp copy judge-data/judge.sqlite";
    assert_eq!(Ran::of(course.program("sh").args(["-c", restore])).status, 0);
    let site = Site::start(&course);
    let student = student.at(&site);
    [judged, waiting].into_iter().for_each(|id| accepted(&student.done(id)["report"]));
    assert_eq!(student.get(&format!("/api/v1/submissions/{lost}")).status, 404);
}

#[test]
fn a_newer_database_another_programs_and_a_file_that_is_none_are_refused_and_left_alone() {
    let course = Course::sum("");
    let refused = |folder: &str, phrases: &[&str]| {
        for command in [&SERVE[..], &["backup", "copy"]] {
            course.judge(&[command, &["--data", folder]].concat()).refused(phrases);
        }
    };
    let make = |folder: &str, sql: &str| {
        let path = course.write(&format!("{folder}/judge.sqlite"), "");
        Connection::open(path).unwrap().execute_batch(sql).unwrap();
    };
    make("newer", "PRAGMA user_version = 99");
    refused("newer", &["version 99", "install a newer judge"]);
    make("other", "CREATE TABLE recipes (name)");
    refused("other", &["not a site's", "restore a backup"]);
    let words = "These are only words. ".repeat(50);
    course.write("none/judge.sqlite", &words);
    refused("none", &["none/judge.sqlite", "not a database", "restore a backup"]);
    assert_eq!(course.read("none/judge.sqlite"), words);
    assert!(!course.path("copy").exists());
}

/// The dump is never changed; a new version of the database gets a new one.
#[test]
fn a_database_of_the_first_version_still_opens_with_its_accounts_and_its_work() {
    let dump = std::fs::read_to_string(in_repository("tests/formats/site-1/judge.sql")).unwrap();
    let stated = |label| dump.lines().find_map(|line| line.strip_prefix(label)).unwrap();
    let course = Course::sum("");
    let database = course.write("judge-data/judge.sqlite", "");
    Connection::open(database).unwrap().execute_batch(&dump).unwrap();
    let site = Site::start(&course);
    let student =
        site.nobody().with_header("Authorization", &format!("Bearer {}", stated("-- token: ")));
    let verdicts = [1, 2, 3].map(|id| student.done(id)["report"]["verdict"].clone());
    assert_eq!(verdicts, ["AC", "WA", "AC"]);
    let password = [("id", "example-a"), ("password", stated("-- password: "))];
    assert_eq!(site.nobody().post_form("/sign-in", &password).status, 303);
    let page = site.instructor().get("/class/problems/sum").text();
    mentions(&page, &["2 submissions judged again", "No mark would move"]);
}
