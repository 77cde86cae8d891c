//! A group's tests that have no stored input: those drawn from `[[input]]` by its `random` key,
//! and those printed by the commands in its `generate` key.

use std::ops::Range;
use std::sync::Arc;

use toml::Spanned;

use super::table::GroupTable;
use super::{GroupReader, SAFE_NAME_REMEDY, is_safe_in_file_name};
use crate::problem::input::{Description, Draw};
use crate::problem::{Location, Origin};
use crate::support::error::Result;

const MOST_RANDOM_TESTS: u32 = 10_000;

pub(super) struct GeneratedTest {
    /// The part of the test's name after the group's.
    pub label: String,
    pub origin: Origin,
    /// Where `problem.toml` asks for the test.
    pub span: Range<usize>,
}

impl GroupReader<'_> {
    /// The group's random tests, and then one for each command. `span` is the group's table.
    pub(super) fn generated_tests(
        &self,
        table: &GroupTable,
        input: Option<&Description>,
        span: &Range<usize>,
    ) -> Result<Vec<GeneratedTest>> {
        let mut tests = self.random_tests(table, input, span)?;
        for (index, command) in table.generate.iter().enumerate() {
            tests.push(self.test_of_command(command, index + 1)?);
        }
        Ok(tests)
    }

    fn random_tests(
        &self,
        table: &GroupTable,
        input: Option<&Description>,
        span: &Range<usize>,
    ) -> Result<Vec<GeneratedTest>> {
        let mut tests = Vec::new();
        for batch in &table.random {
            let count = batch.count;
            if count > MOST_RANDOM_TESTS {
                let cause = format!("{count} random tests are more than {MOST_RANDOM_TESTS}");
                return Err(self.document.error(span.clone(), cause).remedy("lower `count`"));
            }
            let description = Arc::new(self.narrowed(input, &batch.fields, span.clone())?);
            for step in 1..=count {
                let label = format!("random-{}", tests.len() + 1);
                // This text decides the test's contents, so its form must never change.
                let seed = format!("{}-{label} {}", table.name, batch.seed);
                let draw = Draw { seed, step, steps: count, tiny: batch.tiny };
                let origin = Origin::Random(description.clone(), draw);
                tests.push(GeneratedTest { label, origin, span: span.clone() });
            }
        }
        Ok(tests)
    }

    /// Reads `label: generator arguments`. A command with no label is named by its `number`.
    fn test_of_command(&self, command: &Spanned<String>, number: usize) -> Result<GeneratedTest> {
        let span = command.span();
        let mut words = command.get_ref().split_whitespace().peekable();
        let label = match words.next_if(|word| word.ends_with(':')) {
            Some(word) => word.trim_end_matches(':').to_string(),
            None => format!("generated-{number}"),
        };
        if !is_safe_in_file_name(&label) {
            let error = self.document.error(span, "this label cannot be part of a file's name");
            return Err(error.remedy(SAFE_NAME_REMEDY));
        }
        let program = self.find_generator(words.next().unwrap_or_default(), span.clone())?;
        let arguments = words.map(String::from).collect();
        Ok(GeneratedTest { label, origin: Origin::Generated { program, arguments }, span })
    }

    /// Looks in the problem's `generators` folder, and then in the workspace's. A generator is a
    /// source file, named with or without its extension, or a folder.
    fn find_generator(&self, name: &str, span: Range<usize>) -> Result<Location> {
        let mut other_generators = Vec::new();
        let mut in_unknown_language = None;
        for parent in [self.folder, self.workspace_root] {
            for entry in parent.join("generators").entries()? {
                let file = entry.name();
                let stem = self.languages.recognise(&file).map(|(stem, _)| stem);
                match stem.or_else(|| entry.is_folder().then_some(&file)) {
                    Some(stem) if stem == name || file == name => return Ok(entry),
                    Some(stem) => other_generators.push(stem.to_string()),
                    None if file == name || file.starts_with(&format!("{name}.")) => {
                        in_unknown_language = Some(entry);
                    }
                    None => {}
                }
            }
        }
        if let Some(file) = in_unknown_language {
            let cause = format!("{file} is in no language that the judge knows");
            let error = self.document.error(span, cause);
            return Err(error.remedy("add a table for it under [languages] in judge.toml"));
        }
        let folder = self.folder.join("generators");
        let error = self.document.error(span, format!("there is no generator `{name}`"));
        Err(error
            .remedy(format!("add {name}.rs, or a source in another language, to {folder}"))
            .suggest(name, other_generators.iter().map(String::as_str)))
    }
}
