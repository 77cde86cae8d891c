//! The description of one run.

use std::ffi::OsString;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::limits::Limits;
use super::private_folder::PrivateFolder;

/// What to run, apart from its three streams.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// The command line, which starts with the full path of the program.
    pub arguments: Vec<OsString>,
    /// The whole environment.
    pub environment: Vec<(String, OsString)>,
    /// The folder that holds the program or, for a compiler, the sources.
    pub folder: OsString,
    /// The working directory, if that is not `folder`.
    pub private_folder: Option<PrivateFolder>,
    pub limits: Limits,
    /// Whether the program may read its own folder of `/proc`, as sanitizers must. That rule is
    /// added to the job's `Confinement` for good, which should therefore serve no other job.
    pub sees_itself: bool,
}

impl Job {
    pub(super) fn working_directory(&self) -> &Path {
        self.private_folder.as_ref().map_or(Path::new(&self.folder), PrivateFolder::path)
    }
}
