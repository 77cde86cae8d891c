//! A student's pages on a site with 100,000 stored submissions, against one with 10,000.

use rusqlite::Connection;

use crate::bench::{Bench, medians};
use crate::find_tests::{TESTS, test};
use crate::running::{Site, User, student_pages};
use crate::scaled;
use crate::sheet::Sheet;
use crate::solutions::Solution;

const ASSIGNMENTS: usize = 10;
const ATTEMPTS_EACH: usize = 100;
const ALL: usize = 10_000;

/// A site that holds copies of one right and one wrong submission.
struct Filled<'a> {
    site: Site<'a>,
    /// They have as many attempts as everyone else, however many are stored.
    student: User,
    /// They have a hundredth of all the attempts.
    busy_student: User,
    own_submissions: [i64; 2],
}

pub fn tenfold(sheet: &mut Sheet) {
    let benches = [(); 2].map(|()| Bench::new());
    let sites = [fill(&benches[0], 10 * scaled(ALL)), fill(&benches[1], scaled(ALL))];
    let names = ["the first page", "a problem", "the attempts", "a submission"];
    for (page, name) in names.into_iter().enumerate() {
        let time = |user: &User, own: i64| {
            user.seconds_to_get(&student_pages("find?assignment=week0", own)[page])
        };
        let usual = || sites.each_ref().map(|one| time(&one.student, one.own_submissions[0]));
        sheet.ratio(&format!("{name}, ten times as many stored"), medians(201, usual), ..=1.5);
        let busy = || sites.each_ref().map(|one| time(&one.busy_student, one.own_submissions[1]));
        sheet.note_ratio("  and ten times as many of the student's own", medians(51, busy));
    }
    let larger = &sites[0].site;
    larger.report_memory(sheet, "the site's memory");

    let instructor = larger.user("example-teacher --instructor");
    for path in ["/class", "/class/assignments/week0", "/api/v1/assignments/week0/marks"] {
        sheet.note(path, instructor.seconds_to_get(path), "seconds, on the larger site");
    }
    larger.report_memory(sheet, "the site's memory after those");
}

fn fill(bench: &Bench, submissions: usize) -> Filled<'_> {
    bench.problem("find", "", (0..TESTS).map(test));
    let site = Site::start(bench);
    let [student, busy_student] = ["example-0", "example-busy"].map(|id| site.user(id));
    let right = student.submit("find", &Solution::in_c());
    let own_submissions =
        [&student, &busy_student].map(|user| user.submit("find", &Solution::wrong()));
    student.wait_until_done(right);
    student.wait_until_done(own_submissions[0]);
    busy_student.wait_until_done(own_submissions[1]);
    for week in 0..ASSIGNMENTS {
        bench.write(&format!("assignments/week{week}.toml"), "problems = ['find']\n");
    }
    let database = Connection::open(bench.path("judge-data/judge.sqlite")).expect("a database");
    copy_submissions(&database, submissions, [right, own_submissions[0]]).expect("a database");
    Filled { site, student, busy_student, own_submissions }
}

/// Students take turns, so that each one's rows are spread over the whole file. One copy in three
/// is of the right submission.
fn copy_submissions(
    db: &Connection,
    count: usize,
    [right, wrong]: [i64; 2],
) -> rusqlite::Result<()> {
    let students = count / ATTEMPTS_EACH;
    db.execute_batch(&format!(
        "BEGIN IMMEDIATE;
         CREATE TEMP TABLE copies AS
         WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers LIMIT {count})
         SELECT n + 100 AS copy, iif(n % 3 = 0, {right}, {wrong}) AS original,
             'example-' || iif(n % 100 = 99, 'busy', n % {students}) AS owner,
             'week' || (n * {ASSIGNMENTS} / {count}) AS week
         FROM numbers;"
    ))?;
    let owners = "(SELECT DISTINCT owner FROM copies WHERE owner NOT IN (SELECT id FROM users))";
    let others = format!("{owners} JOIN users AS old ON old.id = 'example-0'");
    insert(db, "users", &[("id", "owner"), ("key", "owner"), ("name", "owner")], &others)?;
    let changed = [("id", "copy"), ("user", "owner"), ("assignment", "week")];
    insert(db, "submissions", &changed, "copies JOIN submissions AS old ON old.id = original")?;
    for table in ["submission_files", "reports"] {
        let rows = format!("copies CROSS JOIN {table} AS old ON old.submission = original");
        insert(db, table, &[("submission", "copy")], &rows)?;
    }
    db.execute_batch("COMMIT; PRAGMA wal_checkpoint(TRUNCATE);")
}

/// Inserts a row for each of `rows`. The columns that are not `changed` are those of `old`.
fn insert(
    db: &Connection,
    table: &str,
    changed: &[(&str, &str)],
    rows: &str,
) -> rusqlite::Result<()> {
    let mut values = Vec::new();
    db.pragma(None, "table_info", table, |column| {
        let name: String = column.get("name")?;
        let new = changed.iter().find(|(changed, _)| *changed == name);
        values.push(new.map_or(format!("old.{name}"), |(_, value)| value.to_string()));
        Ok(())
    })?;
    db.execute_batch(&format!("INSERT INTO {table} SELECT {} FROM {rows}", values.join(", ")))
}
