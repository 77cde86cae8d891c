//! A solution, validator, checker or interactor on its way from a package into the problem.

use super::imported::{Contents, ImportedProblem};
use super::names::file_name;
use super::reader::ReadContext;
use super::writer;
use crate::support::error::{IoContext, Result};
use crate::toolchain::Source;

/// A program that the judge can build, or else the reason why it must be left out.
pub type Usable = Result<Program, String>;

pub struct Program {
    /// The path of its file or folder in the problem.
    pub path: String,
    pub source: Source,
    /// Its files, each with its path in the problem.
    files: Vec<(String, Contents)>,
}

impl Program {
    /// Reads `files` as the judge will once they are in the problem. Their paths start with `path`.
    pub fn new(
        path: String,
        files: Vec<(String, Contents)>,
        context: &ReadContext,
    ) -> Result<Usable> {
        // The language and the entry point are found from files on disk.
        let folder = tempfile::tempdir_in(context.scratch).writing(context.scratch)?;
        let parent_length = path.len() - file_name(&path).len();
        let on_disk = |path: &str| folder.path().join(&path[parent_length..]);
        for (path, contents) in &files {
            writer::write_file(&on_disk(path), contents)?;
        }
        let copy = on_disk(&path);
        Ok(match Source::of_jury_program(&copy, context.languages) {
            Ok(source) => Ok(Self { path, source, files }),
            Err(error) => Err(error.message.replace(&*copy.to_string_lossy(), "it")),
        })
    }

    /// Adds the program's files to the problem, and returns its path there for the manifest.
    pub fn add_to(self, imported: &mut ImportedProblem) -> String {
        for (path, contents) in self.files {
            imported.add_file(path, contents);
        }
        self.path
    }
}
