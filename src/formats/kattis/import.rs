//! Reads a Kattis package.

mod constants;
mod data;
mod domjudge;
mod grader;
pub mod metadata;
mod plan;
mod programs;
mod scoring;
mod settings;
mod statement;
pub mod submissions;

use crate::formats::import::Draft;
use crate::formats::manifest;
use crate::formats::trial::Trial;
use crate::support::error::Result;
use crate::support::files;
use metadata::Metadata;

impl Draft<'_> {
    pub fn convert(&mut self, metadata: &Metadata, trial: &Trial) -> Result<()> {
        self.manifest.binary |= metadata.binary;
        let examiner = programs::examiner(self, metadata)?;
        let data = data::read(self.package, metadata, &examiner)?;
        let validator = programs::validators(self, metadata, &data)?;
        let mut plan = plan::GroupPlan::new(validator);
        scoring::arrange(self.package, metadata, &data, examiner.scores, &mut plan)?;
        plan.write(self)?;
        if data.child("sample").is_none() {
            self.notes.push("The package has no sample test.".into());
        }
        if self
            .package
            .files_under("data/sample")
            .any(|path| path.ends_with(".statement") || path.ends_with(".out"))
        {
            self.notes.push("Students see each sample's .in and .ans, not the versions that the package has for display.".into());
        }
        statement::convert(self, metadata)?;
        let accepted = submissions::convert(self, metadata, examiner.scores)?;
        for path in self.package.files_under("attachments") {
            files::write_runnable(&self.folder.join(path), self.package.bytes(path)?)?;
        }
        // It holds the credits and the licence.
        if self.package.has("problem.yaml") {
            self.package.copy("problem.yaml", &self.folder.join("original/problem.yaml"))?;
        }
        self.manifest.limits.memory = Some(metadata.memory);
        self.manifest.limits.output = metadata.output.or(self.manifest.limits.output);
        trial.run(self, metadata, &accepted)
    }
}

/// The error for a part of the format that the judge has nothing for.
fn unsupported(what: &str) -> String {
    format!("{what} cannot be imported")
}
