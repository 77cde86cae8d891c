//! What applying a rejudging would change: verdicts, and through them marks.

use std::collections::{BTreeMap, HashMap};

use rusqlite::Connection;
use serde::Serialize;

use crate::problem::{Points, ProblemId};
use crate::site::catalog::Contents;
use crate::site::marks::Standing;
use crate::site::store::rejudgings::{self, RejudgingId};
use crate::site::store::submissions::{self, Submission};
use crate::site::store::users::{self, User};
use crate::support::error::Result;

#[derive(Default, Serialize)]
pub struct Moves {
    pub marks: Vec<MovedMark>,
    /// Each submission whose verdict or score would change, as it is and as it would be.
    pub verdicts: Vec<[Submission; 2]>,
}

#[derive(Serialize)]
pub struct MovedMark {
    student: User,
    /// Its title.
    assignment: String,
    /// `None` where a `JE` leaves it unknown.
    before: Option<Points>,
    after: Option<Points>,
    rises: bool,
}

impl Moves {
    pub fn of(
        db: &Connection,
        contents: &Contents,
        problem: &str,
        id: RejudgingId,
    ) -> Result<Self> {
        let mut moves = Self::default();
        let Some(problem_id) = ProblemId::new(problem) else { return Ok(moves) };
        let results = rejudgings::results(db, id)?.into_iter().map(|one| (one.id, one));
        let mut results: HashMap<_, _> = results.collect();

        // By user, and then by assignment.
        let mut attempts: HashMap<String, BTreeMap<_, Vec<[Submission; 2]>>> = HashMap::new();
        for before in submissions::of_problem(db, problem)? {
            let after = results.remove(&before.id).unwrap_or_else(|| before.clone());
            let outcome = |one: &Submission| (one.verdict, one.score, one.max_score);
            if outcome(&before) != outcome(&after) {
                moves.verdicts.push([before.clone(), after.clone()]);
            }
            let own = attempts.entry(before.user.clone()).or_default();
            own.entry(before.assignment.clone()).or_default().push([before, after]);
        }

        for student in users::all(db)?.into_iter().filter(|user| !user.role.is_staff()) {
            for (assignment, pairs) in attempts.remove(&student.id).unwrap_or_default() {
                let assignment = match assignment {
                    Some(id) => contents.assignment(&id),
                    None => Some(&contents.practice),
                };
                let Some(assignment) = assignment.filter(|it| it.points(&problem_id).is_some())
                else {
                    continue;
                };
                let [before, after] = [0, 1].map(|side| {
                    let attempts = pairs.iter().map(|pair| &pair[side]);
                    Standing::new(assignment, &student.id, &problem_id, attempts).mark.mark
                });
                if before != after {
                    let (student, assignment) = (student.clone(), assignment.title.clone());
                    let rises = after > before;
                    moves.marks.push(MovedMark { student, assignment, before, after, rises });
                }
            }
        }
        Ok(moves)
    }
}
