//! A report with its diagnosis, hidden tests included: what an instructor may see.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

use crate::feedback::Diagnosis;
use crate::judging::Report;

/// In JSON the two are one object, a public contract.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FullReport {
    #[serde(flatten)]
    pub report: Report,
    #[serde(flatten)]
    pub diagnosis: Diagnosis,
}

impl From<Report> for FullReport {
    fn from(report: Report) -> Self {
        Self { report, diagnosis: Diagnosis::default() }
    }
}

impl Deref for FullReport {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.report
    }
}

impl DerefMut for FullReport {
    fn deref_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}
