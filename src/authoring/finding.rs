//! A fault or a warning that `judge verify` reports.

use serde::Serialize;

use crate::support::error::{Error, Place};

#[derive(Serialize)]
pub struct Finding {
    /// The name of the check that found it.
    pub check: &'static str,
    pub severity: Severity,
    pub file: String,
    pub line: Option<usize>,
    pub message: String,
    pub remedy: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The problem does not pass verification.
    Fault,
    Warning,
}

impl Finding {
    /// The finding points at the error's place, or at `default_place` if the error has none.
    pub fn new(
        check: &'static str,
        severity: Severity,
        error: Error,
        default_place: Place,
    ) -> Self {
        let Place { file, line, .. } = error.place.as_deref().cloned().unwrap_or(default_place);
        Self { check, severity, file, line, message: error.message, remedy: error.remedy }
    }
}
