//! What the results say of the assignment that they were marked by.

use serde::{Deserialize, Serialize};

use crate::cache::Digest;
use crate::course::assignment::{Assignment, StudentEntry};
use crate::course::marking::Counts;
use crate::problem::Feedback;
use crate::support::time;

/// Times are written as in the assignment's file, in the offset of `due`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct AssignmentSummary {
    pub id: String,
    pub title: String,
    pub opens: Option<String>,
    pub due: Option<String>,
    /// `None` if it never closes.
    pub closes: Option<String>,
    pub counts: Counts,
    pub late: Option<LateRule>,
    /// The digest of all that the file says of marks and feedback, students' entries included.
    /// Its comments and its layout do not matter.
    pub terms: Digest,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct LateRule {
    /// Of the earned mark, for each period that has begun.
    pub percent: f64,
    /// `None` if the penalty is taken once.
    pub per_seconds: Option<i64>,
}

impl AssignmentSummary {
    pub fn new(assignment: &Assignment) -> Self {
        let write = |moment| time::write_moment(moment, assignment.offset);
        let late = assignment.late.map(|penalty| LateRule {
            percent: penalty.percent,
            per_seconds: penalty.per.map(|per| per.as_secs()),
        });
        Self {
            id: assignment.id.clone(),
            title: assignment.title.clone(),
            opens: assignment.opens.map(write),
            due: assignment.deadline.due.map(write),
            closes: assignment.deadline.closes.map(write),
            counts: assignment.counts,
            late,
            terms: digest(assignment, late),
        }
    }
}

fn digest(assignment: &Assignment, late: Option<LateRule>) -> Digest {
    let Assignment { problems, deadline, offset, counts, students, .. } = assignment;
    let students = students.iter().map(|(id, entry)| {
        let StudentEntry { due, submitted, marks, files, comment, .. } = entry;
        (id, due, submitted, marks, files, comment)
    });
    let Feedback { diff, counterexample, mistake, crash, growth, .. } = assignment.feedback;
    let feedback = [diff, counterexample, mistake, crash, growth];
    let times = (deadline.due, deadline.closes, offset.seconds());
    let terms = (problems, times, counts, late, feedback, students.collect::<Vec<_>>());
    let mut hasher = blake3::Hasher::new();
    let _ = serde_json::to_writer(&mut hasher, &terms);
    // Without the key, the digest stays that of earlier releases.
    if let Some(ids) = assignment.languages.ids() {
        let _ = serde_json::to_writer(&mut hasher, &ids);
    }
    hasher.finalize().into()
}
