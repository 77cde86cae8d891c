//! What an assignment makes of a class before anything is judged.

use super::assignment::{Assignment, StudentEntry};
use super::marking::{self, Attempt, Mark};
use crate::intake::{ChosenFiles, Class, Delivery, Handin, Received};
use crate::problem::{Points, ProblemId};
use crate::support::error::{Error, Result, nearest};

pub fn chosen_files(assignment: &Assignment) -> ChosenFiles {
    assignment.students.iter().map(|(id, entry)| (id.clone(), entry.files.clone())).collect()
}

/// Fails at the first entry that is for no student of the class, or for no file of theirs.
pub fn check_entries(assignment: &Assignment, class: &Class) -> Result<()> {
    let ids: Vec<_> = class.students.iter().map(|handin| handin.id.as_str()).collect();
    assignment.check_students(&ids).map_err(|error| name_nearest(error, assignment, class))?;
    for handin in &class.students {
        let Some(StudentEntry { files, place, .. }) = assignment.students.get(&handin.id) else {
            continue;
        };
        for (problem, path) in files {
            check_file(handin, problem, path).map_err(|error| error.at(place.clone()))?;
        }
    }
    Ok(())
}

/// Ids that are numbers are all near each other, so a suggestion says whose the nearest is.
fn name_nearest(error: Error, assignment: &Assignment, class: &Class) -> Error {
    let with_id = |id: &str| class.students.iter().find(|handin| handin.id == id);
    let unknown = assignment.students.keys().find(|id| with_id(id).is_none());
    let ids = class.students.iter().map(|handin| handin.id.as_str());
    match unknown.and_then(|id| nearest(id, ids)).and_then(with_id) {
        Some(Handin { id, name, .. }) if id != name => {
            error.remedy(format!("did you mean `{id}`? That is {name}."))
        }
        _ => error,
    }
}

fn check_file(handin: &Handin, problem: &ProblemId, path: &str) -> Result<()> {
    let files = handin.deliveries.iter().flat_map(|delivery| &delivery.files);
    let named: Vec<_> = files.clone().filter(|file| file.is_at(path)).collect();
    if named.iter().any(|file| file.refusal.is_none()) {
        return Ok(());
    }
    if let Some(refusal) = named.first().and_then(|file| file.refusal.as_ref()) {
        return Err(Error::input(format!("`{path}` cannot be judged for {problem}: {refusal}"))
            .remedy("choose the source that has `main`, or set the mark with `marks`"));
    }
    let sources = files.filter(|file| file.refusal.is_none()).map(|file| file.path.as_str());
    let remedy = match sources.clone().next() {
        Some(example) => format!("write a path from the student's folder, such as `{example}`"),
        None => "they handed in no source; set the mark with `marks`".into(),
    };
    let error =
        Error::input(format!("`{}` has no file `{path}` to judge for {problem}", handin.id));
    // A path that only lacks its folders is nearer than its spelling suggests.
    Err(match sources.clone().find(|source| source.ends_with(&format!("/{path}"))) {
        Some(source) => error.remedy(format!("did you mean `{source}`?")),
        None => error.remedy(remedy).suggest(path, sources),
    })
}

/// The mark of one flawless attempt in the student's delivery at this place.
pub fn best_mark(
    assignment: &Assignment,
    handin: &Handin,
    place: usize,
    problem: &ProblemId,
) -> Mark {
    let (received, full) = (handin.time_of(place), Points::HUNDRED);
    let attempt = Attempt { received, score: Some(full), max_score: full };
    marking::mark(&assignment.terms(&handin.id, problem), &[attempt])
}

/// Whether an upload that could not be judged would be late, if it could.
pub fn is_unjudged_work_late(assignment: &Assignment, handin: &Handin) -> bool {
    let is_late = |problem: &ProblemId| {
        let has_upload = |delivery: &Delivery| delivery.unjudged_for(problem).next().is_some();
        let earliest = handin.deliveries.iter().position(has_upload);
        let mark = earliest.map(|place| best_mark(assignment, handin, place, problem));
        mark.is_some_and(|mark| mark.attempts.iter().any(|attempt| attempt.late))
    };
    assignment.problem_ids().any(is_late)
}

/// Whether nothing gives anyone's time, although a mark depends on it.
pub fn lacks_times(assignment: &Assignment, class: &Class) -> bool {
    let mut deliveries = (class.students.iter())
        .flat_map(|handin| (0..handin.deliveries.len()).map(move |place| (handin, place)));
    let time_matters = |(handin, place): (&Handin, usize)| {
        let mut problems = handin.deliveries[place].submissions.keys();
        problems.any(|problem| !best_mark(assignment, handin, place, problem).doubts.is_empty())
    };
    deliveries.clone().all(|(handin, place)| handin.time_of(place) == Received::Unknown)
        && deliveries.any(time_matters)
}
