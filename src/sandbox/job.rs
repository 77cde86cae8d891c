//! The description of one run.

use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use super::limits::Limits;

/// What to run, apart from its three streams.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// The first is the full path of the program.
    pub arguments: Vec<OsString>,
    /// The whole environment.
    pub environment: Vec<(String, OsString)>,
    pub folder: OsString,
    pub limits: Limits,
    /// It may read its own folder of `/proc`, as sanitizers must. This adds to its
    /// confinement, which should serve no other job.
    pub sees_itself: bool,
}
