//! The `problem.toml` that an import writes. Each field is the key of that name in
//! `docs/problem-format.md`, and one that is `None` or empty is left out.

use std::time::Duration;

use serde::{Serialize, Serializer};

use super::options::ImportOptions;
use crate::compare::Comparison;
use crate::problem::{Convention, Scoring, Verdict};
use crate::support::units::Size;

#[derive(Default, Serialize)]
pub struct Manifest {
    format: u32,
    pub title: String,
    pub reference: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub binary: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub limits: LimitsTable,
    pub compare: Option<Comparison>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub validator: Vec<ProgramTable>,
    pub checker: Option<ProgramTable>,
    pub interactor: Option<ProgramTable>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<GroupTable>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub solutions: Vec<SolutionTable>,
}

#[derive(Default, PartialEq, Serialize)]
pub struct LimitsTable {
    #[serde(serialize_with = "in_seconds")]
    pub time: Option<Duration>,
    #[serde(serialize_with = "in_mebibytes")]
    pub memory: Option<Size>,
    #[serde(serialize_with = "in_mebibytes")]
    pub output: Option<Size>,
}

/// A `[[validator]]`, the `[checker]` or the `[interactor]`.
#[derive(Serialize)]
pub struct ProgramTable {
    pub program: String,
    pub convention: Convention,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub arguments: Vec<String>,
    pub out_of: Option<f64>,
}

#[derive(Serialize)]
pub struct GroupTable {
    pub name: String,
    pub points: f64,
    pub scoring: Scoring,
    #[serde(skip_serializing_if = "is_default")]
    pub hidden: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub requires: Vec<String>,
    pub tests: [String; 1],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub validator_arguments: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub checker_arguments: Vec<String>,
    pub compare: Option<Comparison>,
}

#[derive(Serialize)]
pub struct SolutionTable {
    pub file: String,
    pub expect: Vec<Verdict>,
    pub score: Option<f64>,
}

impl Manifest {
    /// Starts with the settings that the user chose, which a reader must not replace.
    pub fn new(title: &str, options: &ImportOptions) -> Self {
        let limits = LimitsTable { time: options.time, ..LimitsTable::default() };
        Self { format: 1, title: title.into(), binary: options.binary, limits, ..Self::default() }
    }

    /// Whether the solution in `file` is listed as one that may get `verdict`.
    pub fn expects(&self, file: &str, verdict: Verdict) -> bool {
        let mut solutions = self.solutions.iter();
        solutions.any(|solution| solution.file == file && solution.expect.contains(&verdict))
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn in_seconds<S: Serializer>(time: &Option<Duration>, serializer: S) -> Result<S::Ok, S::Error> {
    time.map(|time| format!("{}s", time.as_nanos() as f64 / 1e9)).serialize(serializer)
}

fn in_mebibytes<S: Serializer>(size: &Option<Size>, serializer: S) -> Result<S::Ok, S::Error> {
    size.map(|size| format!("{}MiB", size.0 as f64 / Size::mib(1).0 as f64)).serialize(serializer)
}
