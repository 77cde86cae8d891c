//! The option that names the site's data folder.

use std::path::{Path, PathBuf};

use crate::site::DATA_FOLDER;
use crate::support::error::Result;
use crate::support::files;

#[derive(clap::Args)]
pub struct DataFolder {
    /// The site's data [default: judge-data in the workspace, or else here]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl DataFolder {
    pub fn path(&self) -> Result<PathBuf> {
        if let Some(path) = &self.data {
            return Ok(path.clone());
        }
        Ok(files::nearest("judge.toml", Path::is_file)?.unwrap_or_default().join(DATA_FOLDER))
    }
}
