//! Checks that the problems which were handed in are fit to make up a gradebook's total.

use std::collections::BTreeMap;

use crate::problem::ProblemId;
use crate::support::error::{Error, Result};

/// Given each student's problems, refuses if fewer than half handed in one of them. One stray
/// file makes a column, and would lower every mark that is scaled from the total.
pub fn check_columns<'a>(students: impl Iterator<Item = Vec<&'a ProblemId>>) -> Result<()> {
    let mut counts = BTreeMap::<&str, usize>::new();
    let mut student_count = 0;
    for problems in students.filter(|problems| !problems.is_empty()) {
        student_count += 1;
        for problem in problems {
            *counts.entry(problem.as_str()).or_default() += 1;
        }
    }
    let rarest = counts.iter().min_by_key(|(_, count)| **count);
    let Some((problem, count)) = rarest.filter(|(_, count)| 2 * **count < student_count) else {
        return Ok(());
    };
    let found = counts.keys().copied().collect::<Vec<_>>().join(",");
    let cause = format!(
        "only {count} of {student_count} students handed in {problem}, \
         yet it would count towards everyone's mark in the gradebook"
    );
    let remedy = format!("name the problems that count: judge grade --problem {found}, or fewer");
    Err(Error::input(cause).remedy(remedy))
}
