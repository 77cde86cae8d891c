//! A marksheet as the `Results` that `judge grade` makes, with the report behind each mark.

use rusqlite::Connection;

use super::looks;
use super::marksheet::{Marksheet, Row};
use crate::course::{Assignment, Column, Machine, Outcome, Results, Student};
use crate::problem::ProblemId;
use crate::site::Site;
use crate::site::marks::Standing;
use crate::site::store::submissions;
use crate::support::error::{Error, Result};
use crate::support::text::count;

/// Only the reports that count, or are in doubt, are read.
pub fn of(site: &Site, sheet: &Marksheet) -> Result<Results> {
    let assignment = sheet.assignment;
    let columns = assignment.problem_ids().map(|id| column(site, sheet, id));
    let columns = columns.collect::<Result<_>>()?;
    let students = (site.store)
        .read(|db| sheet.rows.iter().map(|row| student(db, assignment, row)).collect())?;
    Ok(Results::new(Machine::of(&site.engine.builder()), Some(assignment), columns, students))
}

/// The engine keeps a problem's fingerprint for as long as its files stay the same.
fn column(site: &Site, sheet: &Marksheet, id: &ProblemId) -> Result<Column> {
    let assignment = Some(sheet.assignment);
    let of_last_good = |error: Error| {
        let problem = sheet.contents.problem(id.as_str()).ok_or(error)?;
        Ok(Column::without_hash(problem, assignment))
    };
    let loaded = site.engine.load(id.as_str());
    loaded.map(|loaded| Column::new(&loaded, assignment)).or_else(of_last_good)
}

fn student(db: &Connection, assignment: &Assignment, row: &Row) -> Result<Student> {
    let outcomes = row.standings.iter().map(|(id, standing)| outcome(db, id, standing));
    let (id, name) = (row.student.id.clone(), row.student.name.clone());
    let comment = assignment.students.get(&id).and_then(|entry| entry.comment.clone());
    let email = row.student.email.clone();
    Ok(Student { comment, email, ..Student::new(id, name, outcomes.collect::<Result<_>>()?) })
}

fn outcome(db: &Connection, problem: &ProblemId, standing: &Standing) -> Result<Outcome> {
    let counted = standing.counted();
    let report = counted.map(|one| submissions::report(db, one.id)).transpose()?.flatten();
    let mut mark = standing.mark.clone();
    for (attempt, submission) in mark.attempts.iter_mut().zip(&standing.judged) {
        attempt.verdict = submission.verdict;
        attempt.file = report.as_ref().filter(|_| attempt.counts).map(|one| one.file.clone());
    }
    let mut looks = looks::reasons(db, standing)?;
    if standing.waiting > 0 {
        let waiting = count(standing.waiting, "submission");
        looks.push(format!("No verdict yet on {waiting}, which could change this mark."));
    }
    // A new verdict may have been stored since the marksheet was read.
    if counted.zip(report.as_ref()).is_some_and(|(row, report)| row.score != report.score) {
        looks.push("It was judged again while these marks were made; get them again.".into());
    }
    Ok(Outcome { problem: problem.clone(), mark, report, looks })
}
