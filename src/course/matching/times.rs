//! Settles when a student or a team handed work in, where several rows speak for them.

use std::collections::BTreeMap;

use super::first_few;
use crate::intake::Received;

/// Is given a student's place, a line and a time for each row. Rows that disagree leave their
/// student's time unknown, with a warning.
pub fn agreed_times(
    sheet_name: &str,
    rows: Vec<(usize, usize, Received)>,
    warnings: &mut Vec<String>,
) -> BTreeMap<usize, Received> {
    let (mut firsts, mut times, mut conflicts) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
    for (place, line, received) in rows {
        let (first_line, first) = *firsts.entry(place).or_insert((line, received));
        let time = times.entry(place).or_insert(received);
        if received != first {
            *time = Received::Unknown;
            conflicts.push(format!("lines {first_line} and {line}"));
        }
    }
    if !conflicts.is_empty() {
        warnings.push(format!(
            "{sheet_name} disagrees with itself on how late the same work is, so its time is not \
             known: {}.",
            first_few(conflicts)
        ));
    }
    times
}
