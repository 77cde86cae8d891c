//! The description of one run.

use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use super::limits::Limits;

/// What to run, apart from its three streams.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// The command line, which starts with the full path of the program.
    pub arguments: Vec<OsString>,
    /// The whole environment.
    pub environment: Vec<(String, OsString)>,
    /// The working directory.
    pub folder: OsString,
    pub limits: Limits,
    /// Whether the program may read its own folder of `/proc`, as sanitizers must. That rule is
    /// added to the job's `Confinement` for good, which should therefore serve no other job.
    pub sees_itself: bool,
}
