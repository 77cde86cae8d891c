//! The reasons why an assignment's marks may not be final, in sentences for staff.

use super::marksheet::{Marksheet, hangs_on_judge_error};
use super::strays;
use crate::intake::NEEDS_A_LOOK;
use crate::problem::ProblemId;
use crate::site::Site;
use crate::site::marks::stored_id;
use crate::site::queue::version_of;
use crate::site::store::class::judged_on_other_version;
use crate::support::error::{Error, Result};
use crate::support::text::count;

pub fn of(site: &Site, sheet: &Marksheet) -> Result<Vec<String>> {
    Ok([of_marksheet(sheet), beyond_marksheet(site, sheet)?].concat())
}

/// These cost too much to be worked out again at each change.
pub fn beyond_marksheet(site: &Site, sheet: &Marksheet) -> Result<Vec<String>> {
    let mut cautions = of_problems(site, sheet)?;
    cautions.extend(strays::for_lost_assignments(site, sheet)?);
    cautions.extend(strays::for_practice(site, sheet)?);
    Ok(cautions)
}

/// These look at the problems' files, and hash those that have changed.
fn of_problems(site: &Site, sheet: &Marksheet) -> Result<Vec<String>> {
    let mut cautions = Vec::new();
    for id in sheet.assignment.problem_ids().map(ProblemId::as_str) {
        let assignments = &sheet.contents.assignments;
        let version = match site.engine.load(id).and_then(|one| version_of(&one, assignments)) {
            Ok(version) => version,
            Err(error) => {
                let cause = error.summary();
                cautions.push(format!("The problem {id} cannot be read as it is now: {cause}"));
                continue;
            }
        };
        let assignment = stored_id(sheet.assignment);
        let older = site.store.read(|db| judged_on_other_version(db, assignment, id, &version))?;
        if older > 0 {
            cautions.push(format!(
                "An older version of {id}, of judge.toml or of an assignment's `languages` gave \
                 the verdict on {}. An instructor can rejudge under “Problems and rejudging”.",
                count(older as usize, "submission")
            ));
        }
    }
    Ok(cautions)
}

pub fn of_marksheet(sheet: &Marksheet) -> Vec<String> {
    let mut cautions = broken_files(sheet);
    cautions.extend(idle_entries(sheet).iter().map(Error::summary));
    cautions.extend(strays::for_lost_problems(sheet));
    if sheet.waiting() > 0 {
        let waiting = count(sheet.waiting(), "submission");
        cautions.push(format!("There is no verdict yet on {waiting}, so marks may still move."));
    }
    let failed = sheet.standings().filter(|standing| hangs_on_judge_error(standing)).count();
    if failed > 0 {
        let marks = count(failed, "mark");
        cautions.push(format!("A judge error (JE) leaves {marks} unknown or in doubt."));
    }
    let looks = sheet.looks();
    if looks > 0 {
        let can_be_settled = stored_id(sheet.assignment).is_some();
        cautions.push(format!(
            "The tag “{NEEDS_A_LOOK}” is on {} under Marks. The student's page says why{}.",
            count(looks, "mark"),
            if can_be_settled { ", and a mark set by hand settles it" } else { "" }
        ));
    }
    cautions
}

/// The entries of the assignment's file that have no effect here, although they are meant to.
pub fn idle_entries(sheet: &Marksheet) -> Vec<Error> {
    let ids = || sheet.rows.iter().map(|row| row.student.id.as_str());
    let mut errors = Vec::new();
    for (id, entry) in &sheet.assignment.students {
        let error = if ids().all(|known| known != id) {
            Error::input(format!("the class has no student `{id}`, so this entry has no effect"))
                .remedy("mend the id, add the account, or remove the entry")
                .suggest(id, ids())
        } else if !entry.files.is_empty() {
            Error::input(format!("`files` has no effect on what `{id}` handed in on the site"))
                .remedy("remove it, and set the mark by hand if it is wrong")
        } else {
            continue;
        };
        errors.push(error.at(entry.place.clone()));
    }
    errors
}

fn broken_files(sheet: &Marksheet) -> Vec<String> {
    let faults = sheet.contents.faults.iter();
    let own = faults.filter(|fault| fault.assignment.as_ref() == Some(&sheet.assignment.id));
    let describe = |error: &Error| {
        let cause = error.summary();
        format!("The assignment cannot be read, so marks follow its last good version: {cause}")
    };
    own.map(|fault| describe(&fault.error)).collect()
}
