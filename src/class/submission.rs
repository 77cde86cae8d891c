//! One program of a student's, with the sets of files to try until one compiles.

use super::inventory::Body;
use crate::error::{Error, Result};
use crate::toolchain::{Languages, Source};

pub struct Submission {
    /// Its first file's path within the class.
    pub shown: String,
    pub(super) likeliest: Files,
    /// Each with a note on how it differs.
    pub(super) fallbacks: Vec<(Files, String)>,
    pub notes: Vec<String>,
}

/// By their paths within the program, the one with `main` first.
pub type Files = Vec<(String, Body)>;

impl Submission {
    pub fn read(&self, languages: &Languages) -> Result<Source> {
        self.read_files(&self.likeliest, languages)
    }

    /// What to try if it does not compile, each with a note that says so.
    pub fn fallbacks(&self, languages: &Languages) -> impl Iterator<Item = (Source, &String)> {
        let all = self.fallbacks.iter();
        all.filter_map(|(files, note)| Some((self.read_files(files, languages).ok()?, note)))
    }

    fn read_files(&self, files: &Files, languages: &Languages) -> Result<Source> {
        let paths = files.iter().map(|(name, body)| match body {
            Body::File(path) => Ok((name.clone(), path.clone())),
            Body::Broken(error) => Err(error.clone()),
            _ => Err(Error::judge(format!("{name} was not unpacked"))),
        });
        Source::from_paths(&self.shown, paths.collect::<Result<_>>()?, true, languages)
    }
}
