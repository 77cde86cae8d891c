//! Kills a site again and again while students submit, and then checks that nothing was lost.

use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use serde_json::json;

use crate::harness::*;
use crate::running::{Client, Site};

const STUDENTS: usize = 3;
/// From each student, between two kills.
const SUBMISSIONS: u64 = 2;
const LONGEST_LIFE_MS: u64 = 900;

/// The same for the same arguments, in every run.
fn random_pause(seed: (u64, usize, u64), longest_ms: u64) -> Duration {
    let hash = blake3::hash(format!("{seed:?}").as_bytes());
    let [low, high, ..] = *hash.as_bytes();
    Duration::from_millis(u64::from(u16::from_le_bytes([low, high])) % longest_ms)
}

pub fn lose_nothing(kills: u64) {
    let course = Course::sum(TWO_NUMBERS);
    course.write("reference/sum.rs", REFERENCE);
    let mut site = Site::start(&course);
    let teacher = site.instructor();
    let students: Vec<_> = (0..STUDENTS).map(|n| site.student(&format!("example-{n}"))).collect();
    let acknowledged = Mutex::new(Vec::new());
    for life in 0..kills {
        thread::scope(|scope| {
            for (number, student) in students.iter().enumerate() {
                let student = student.at(&site);
                let acknowledged = &acknowledged;
                scope.spawn(move || {
                    let taken = submit_until_killed(&student, life, number);
                    acknowledged.lock().expect("no thread has failed").extend(taken);
                });
            }
            thread::sleep(random_pause((life, STUDENTS, 0), LONGEST_LIFE_MS));
            // So that even a slow machine has something to lose.
            if life == 0 {
                wait_until("one is stored", || teacher.get("/api/v1/submissions/1").status == 200);
            }
            site.process.kill().expect("it is running");
        });
        drop(site);
        site = Site::start(&course);
    }

    let teacher = teacher.at(&site);
    let acknowledged = acknowledged.into_inner().expect("no thread has failed");
    for (id, name, verdict) in &acknowledged {
        let report = &teacher.done(*id)["report"];
        assert_eq!((text(&report["file"]), text(&report["verdict"])), (name.as_str(), *verdict));
        assert_eq!(report["counterexample"].is_object(), *verdict == "WA", "{report:#}");
    }
    let database = rusqlite::Connection::open(course.path("judge-data/judge.sqlite"));
    let database = database.expect("a database");
    let ask = |sql| database.query_row(sql, [], |row| row.get::<_, bool>(0)).expect("an answer");
    assert!(ask("SELECT count(*) > 0 AND count(*) = count(DISTINCT name) FROM submission_files"));
    assert!(ask("SELECT integrity_check = 'ok' FROM pragma_integrity_check"));
    let scratch_folders = std::fs::read_dir(course.path("../tmp")).expect("a folder").count();
    assert_eq!(scratch_folders, 1);
    println!("{kills} kills, {} acknowledged submissions", acknowledged.len());
}

/// The id, the file's name and the right verdict of each one that the site acknowledged.
fn submit_until_killed(
    student: &Client,
    life: u64,
    number: usize,
) -> Vec<(i64, String, &'static str)> {
    let submit = |turn: u64| {
        thread::sleep(random_pause((life, number, turn), LONGEST_LIFE_MS / 3));
        let name = format!("try_{life}_{number}_{turn}.c");
        let (body, verdict) =
            if (number, turn) == (0, 1) { (r#"puts("0");"#, "WA") } else { (SOLVE, "AC") };
        let request = json!({ "problem": "sum", "files": { &name: c(body) } }).to_string();
        let path = "/api/v1/submissions";
        let reply = student.try_send("POST", path, "application/json", request.into()).ok()?;
        assert_eq!(reply.status, 201, "{}", reply.text());
        Some((reply.json()["id"].as_i64()?, name, verdict))
    };
    (0..SUBMISSIONS).map_while(submit).collect()
}
