//! Helps a student see why a solution fails. Nothing here changes a verdict.

mod habits;
mod hunt;

pub use hunt::Hunt;

use crate::judging::Report;
use crate::toolchain::Source;

/// Adds what can be told from the source and the report alone.
pub fn annotate(report: &mut Report, source: &Source) {
    report.hints.extend(habits::noticed(report, source));
}
