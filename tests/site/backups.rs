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
