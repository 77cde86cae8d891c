//! Why a mark needs a look, in the words of `judge grade`.

use rusqlite::Connection;

use crate::course::attempts::name_attempt_of;
use crate::intake::Received;
use crate::site::marks::Standing;
use crate::site::store::submissions;
use crate::support::error::Result;

/// Only the reports of the attempts that are in doubt are read.
pub fn reasons(db: &Connection, standing: &Standing) -> Result<Vec<String>> {
    let counted = standing.counted().map(|one| one.id);
    let mut reasons = Vec::new();
    for submission in standing.in_doubt() {
        let Some(report) = submissions::report(db, submission.id)? else { continue };
        let (time, offset) = (Received::At(submission.received_at), standing.terms.offset);
        let name = |reason: &String| match Some(submission.id) == counted {
            true => reason.clone(),
            false => name_attempt_of(time, offset, reason),
        };
        reasons.extend(report.needs_look.iter().map(name));
    }
    Ok(reasons)
}
