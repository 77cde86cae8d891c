//! Students' work that earns nothing in an assignment, although it may have been meant for it.
//! Each finding is a caution for staff, with its remedy.

use std::collections::{BTreeMap, HashMap};

use super::marksheet::Marksheet;
use crate::site::Site;
use crate::site::catalog::Contents;
use crate::site::marks::stored_id;
use crate::site::store::class;
use crate::site::store::submissions::{self, Submission};
use crate::support::error::Result;
use crate::support::text::count;

/// Work under this assignment, for problems that it no longer has.
pub fn for_lost_problems(sheet: &Marksheet) -> Vec<String> {
    let all = sheet.rows.iter().flat_map(|row| row.submissions);
    let describe = |(problem, number)| {
        format!(
            "The problem {problem} is no longer in {}, so the work for it ({}) earns nothing. \
             If it was renamed or left out by mistake, put it back under that id.",
            stored_id(sheet.assignment).unwrap_or("the workspace"),
            count(number, "submission")
        )
    };
    by_problem(all.filter(|one| !has_problem(sheet, one))).into_iter().map(describe).collect()
}

/// Work on this assignment's problems, or on problems that are gone too, under assignments that
/// have no file.
pub fn for_lost_assignments(site: &Site, sheet: &Marksheet) -> Result<Vec<String>> {
    let Some(assignment) = stored_id(sheet.assignment) else { return Ok(Vec::new()) };
    let could_belong = |one: &&Submission| {
        has_problem(sheet, one) || sheet.contents.problem(&one.problem).is_none()
    };
    let mut cautions = Vec::new();
    for (lost, _) in orphans(sheet.contents, &site.store.read(class::counts)?) {
        let work = site.store.read(|db| submissions::of_assignment(db, Some(lost)))?;
        let number = unsettled(sheet, &work).filter(could_belong).count();
        if number > 0 {
            cautions.push(format!(
                "There is no assignments/{lost}.toml, and the work for it ({}) earns nothing in \
                 {assignment}. If the file was renamed, give it its old name; if it was removed, \
                 put it back.",
                count(number, "submission")
            ));
        }
    }
    Ok(cautions)
}

/// Work on this assignment's problems that was taken as practice after the assignment had begun.
pub fn for_practice(site: &Site, sheet: &Marksheet) -> Result<Vec<String>> {
    let Some(assignment) = stored_id(sheet.assignment) else { return Ok(Vec::new()) };
    let work = site.store.read(|db| class::practice_since(db, assignment))?;
    let describe = |(problem, number)| {
        format!(
            "Some work for {problem} ({}) was taken as practice after {assignment} had begun, as \
             happens if the site starts without assignments/, and earns nothing. It is listed \
             under Practice: set those students' marks by hand, or have them hand it in again.",
            count(number, "submission")
        )
    };
    let strays = unsettled(sheet, &work).filter(|one| has_problem(sheet, one));
    Ok(by_problem(strays).into_iter().map(describe).collect())
}

/// The assignments that have work and no file, each with its number of submissions.
pub fn orphans<'a>(
    contents: &Contents,
    counts: &'a [(Option<String>, u32)],
) -> Vec<(&'a str, u32)> {
    let has_file = |id: &str| {
        contents.assignment(id).is_some()
            || contents.faults.iter().any(|fault| fault.assignment.as_deref() == Some(id))
    };
    let named = counts.iter().filter_map(|(id, count)| Some((id.as_deref()?, *count)));
    named.filter(|(id, _)| !has_file(id)).collect()
}

/// Leaves out the work of staff, and of those whose mark for the problem is full or set by hand.
fn unsettled<'a>(
    sheet: &Marksheet,
    work: &'a [Submission],
) -> impl Iterator<Item = &'a Submission> {
    let rows: HashMap<_, _> = sheet.rows.iter().map(|row| (&row.student.id, row)).collect();
    work.iter().filter(move |one| {
        let Some(row) = rows.get(&one.user) else { return false };
        let found = row.standings.iter().find(|(id, _)| id.as_str() == one.problem);
        found.is_none_or(|(_, standing)| {
            !standing.mark.is_by_hand() && standing.mark.mark != Some(standing.terms.points)
        })
    })
}

fn has_problem(sheet: &Marksheet, submission: &Submission) -> bool {
    sheet.assignment.problem_ids().any(|id| id.as_str() == submission.problem)
}

fn by_problem<'a>(work: impl Iterator<Item = &'a Submission>) -> BTreeMap<&'a str, usize> {
    let mut numbers = BTreeMap::new();
    work.for_each(|one| *numbers.entry(one.problem.as_str()).or_default() += 1);
    numbers
}
