//! A fault or a warning that `judge verify` reports.

use serde::Serialize;

use crate::support::error::{Error, Place};

#[derive(Serialize)]
pub struct Finding {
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
    Fault,
    Warning,
}

impl Finding {
    pub fn new(check: &'static str, severity: Severity, error: Error, otherwise: Place) -> Self {
        let Place { file, line, .. } = error.place.as_deref().cloned().unwrap_or(otherwise);
        Self { check, severity, file, line, message: error.message, remedy: error.remedy }
    }
}
