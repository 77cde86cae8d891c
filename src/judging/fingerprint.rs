//! A digest of all that a problem is made of, the same on every machine.

use super::Suite;
use crate::cache::Digest;
use crate::problem::Origin;
use crate::support::error::Result;

impl Suite<'_> {
    /// Covers `problem.toml`, the limits in force, the stored tests, and the sources of its programs.
    pub fn fingerprint(&self) -> Result<Digest> {
        self.fingerprint.get_or_init(|| self.digest_parts()).clone()
    }

    fn digest_parts(&self) -> Result<Digest> {
        let problem = &self.problem;
        let mut tests = Vec::new();
        for test in &problem.tests {
            let input = if let Origin::Stored(file) = &test.input { Some(file) } else { None };
            let [input, answer] = [input, test.answer.as_ref()]
                .map(|file| file.map(|file| self.stored(file)).transpose());
            tests.push((
                &test.name,
                input?.map(|blob| blob.digest),
                answer?.map(|blob| blob.digest),
            ));
        }
        let specs = problem.validators.iter().chain(&problem.checker).chain(&problem.interactor);
        let programs = specs.map(|spec| &spec.program).chain(self.generators.keys());
        let programs =
            programs.chain(Some(&problem.reference).filter(|reference| reference.exists()));
        let sources = programs
            .map(|program| Ok(program.source(&self.builder.languages, &problem.include)?.files));
        let parts = (
            problem.manifest.table()?,
            problem.limits,
            tests,
            sources.collect::<Result<Vec<_>>>()?,
        );
        Ok(Digest::of_bytes(&serde_json::to_vec(&parts).unwrap_or_default()))
    }
}
