//! The submission among files that came over the network, and so are on no disk.

use super::choice::{Origin, Problems};
use super::submission::Submission;
use crate::problem::ProblemId;
use crate::support::error::Result;
use crate::toolchain::Languages;
use crate::toolchain::project::{FileBytes, Project, ProjectFile};

/// A file as it was sent.
#[derive(Clone)]
pub struct Upload {
    /// Its path, with `/` between the parts.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The student has named the problem, so a source of any name is for it.
pub fn submission_of(
    uploads: &[Upload],
    problem: &ProblemId,
    languages: &Languages,
) -> Result<Submission> {
    let mut files: Vec<_> = uploads.iter().map(project_file).collect();
    files.retain(|file| languages.is_source_or_header(&file.name));
    let origins = vec![Origin::default(); files.len()];
    let wanted = std::slice::from_ref(problem);
    let mut choice =
        Problems { all: wanted, wanted }.choose(&Project::new(files, languages), &origins);
    choice.submissions.remove(problem).ok_or_else(|| languages.not_source("the submission"))
}

fn project_file(upload: &Upload) -> ProjectFile {
    let mut folders: Vec<_> = upload.name.split('/').map(String::from).collect();
    ProjectFile {
        name: folders.pop().unwrap_or_default(),
        folders,
        shown: upload.name.clone(),
        bytes: FileBytes::InMemory(upload.bytes[..].into()),
        upload: 0,
    }
}
