//! Writes `data/` as a [`Layout`] has it: every test in the judge's order, and each folder's
//! `testdata.yaml`.

use std::path::Path;

use super::layout::{Layout, TestFolder};
use super::output_validator::OutputValidator;
use crate::formats::names::{numbered, to_portable};
use crate::formats::notes::Notes;
use crate::formats::yaml;
use crate::judging::{RunMode, Suite};
use crate::problem::Points;
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::toolchain::Source;

pub struct DataWriter<'a> {
    pub suite: &'a Suite<'a>,
    pub layout: &'a Layout<'a>,
    pub output_validator: &'a OutputValidator,
    /// The input validators' flags for each of the problem's groups.
    pub input_flags: &'a [Vec<String>],
    /// An accepted solution, whose output is the answer to a test that has none.
    pub accepted: &'a Source,
}

impl DataWriter<'_> {
    /// If the output validator has the same flags on every test, they are returned and not written.
    /// They belong in `problem.yaml`, the only place where DOMjudge reads flags.
    pub fn write(&self, out: &Path, notes: &mut Notes) -> Result<String> {
        let data = out.join("data");
        for (path, settings) in &self.layout.outer_folders {
            files::write(&data.join(path).join("testdata.yaml"), settings)?;
        }
        let folders = &self.layout.test_folders;
        let output_flags: Vec<_> =
            folders.iter().map(|folder| self.output_flags(folder)).collect::<Result<_>>()?;
        let flags_are_shared = output_flags.iter().all(|flags| *flags == output_flags[0]);
        for (folder, flags) in folders.iter().zip(&output_flags) {
            let path = data.join(&folder.path);
            let settings = self.settings(folder, if flags_are_shared { "" } else { flags })?;
            if !settings.is_empty() {
                files::write(&path.join("testdata.yaml"), settings)?;
            }
            self.write_tests(folder, &path)?;
        }
        self.note_differences(flags_are_shared, notes);
        Ok(if flags_are_shared { output_flags[0].clone() } else { String::new() })
    }

    fn output_flags(&self, folder: &TestFolder) -> Result<String> {
        let group = &self.suite.problem.groups[folder.group];
        self.join_flags(&self.output_validator.flags(group, self.layout.points(folder)))
    }

    /// The text of a folder's `testdata.yaml`, which may be empty.
    fn settings(&self, folder: &TestFolder, output_flags: &str) -> Result<String> {
        let mut settings = self.layout.grader_settings(folder);
        let input_flags = self.join_flags(&self.input_flags[folder.group])?;
        for (kind, flags) in [("input", input_flags.as_str()), ("output", output_flags)] {
            if !flags.is_empty() {
                settings += &format!("{kind}_validator_flags: {}\n", yaml::quote(flags));
            }
        }
        Ok(settings)
    }

    /// A package has its flags in one string, which is split at its spaces.
    fn join_flags(&self, flags: &[String]) -> Result<String> {
        match flags.iter().find(|flag| flag.is_empty() || flag.contains(char::is_whitespace)) {
            Some(flag) => {
                Err(Error::input(format!("the argument `{flag}` cannot be a flag in a package"))
                    .at(self.suite.problem.manifest.place_of("arguments"))
                    .remedy("use arguments that are not empty and hold no spaces"))
            }
            None => Ok(flags.join(" ")),
        }
    }

    fn write_tests(&self, folder: &TestFolder, path: &Path) -> Result<()> {
        let suite = self.suite;
        let solution = if folder.tests.iter().any(|&index| self.lacks_answer(index)) {
            suite.builder.build(self.accepted)?.program
        } else {
            None
        };
        let group_name = &suite.problem.groups[folder.group].name;
        for (position, &index) in folder.tests.iter().enumerate() {
            let test = suite.tests.data(index)?;
            let answer = match &solution {
                Some(solution) if self.lacks_answer(index) => {
                    let (_, output) = suite.runner.run(solution, &test, RunMode::Graded)?;
                    output
                }
                _ => test.answer.clone(),
            };
            let short_name = to_portable(without_group(&test.name, group_name));
            let name = numbered(position, folder.tests.len(), &short_name);
            test.input.save(&path.join(format!("{name}.in")))?;
            answer.save(&path.join(format!("{name}.ans")))?;
        }
        Ok(())
    }

    /// Whether the judge gives its checker an empty answer for this test. The format wants an
    /// answer that would pass.
    fn lacks_answer(&self, test: usize) -> bool {
        let problem = self.suite.problem;
        problem.interactor.is_none()
            && self.suite.tests.needs_no_answer()
            && problem.tests[test].answer.is_none()
    }

    /// Notes each way in which the package judges, or shows its tests, otherwise than the judge.
    fn note_differences(&self, flags_are_shared: bool, notes: &mut Notes) {
        let groups = &self.suite.problem.groups;
        let mut note = |sentence: &str| notes.push(sentence.into());
        let can_score_despite_a_failure = |index: usize| {
            let requires_every_other = self.layout.prerequisites(index).len() + 1 == groups.len();
            groups[index].points > Points::ZERO && !requires_every_other
        };
        if !self.layout.is_scoring && (0..groups.len()).any(can_score_despite_a_failure) {
            note(
                "The package is pass-fail, so a solution that fails only a test worth nothing, \
                 such as a sample, scores 0 there.",
            );
        }
        if !flags_are_shared {
            note(
                "The output validator's flags differ between groups, so the system must read \
                 testdata.yaml.",
            );
        }
        let has_prerequisites = groups.iter().any(|group| !group.requires.is_empty());
        if self.output_validator.gives_scores && has_prerequisites {
            note(
                "In the package, a partly right test does not hold back the groups that require \
                 its own.",
            );
        }
        if self.layout.secret_groups.iter().any(|&index| !groups[index].hidden) {
            note(
                "Every test but the samples is secret in the package, also those that are visible \
                 here.",
            );
        }
    }
}

/// In the group `small`, both `small-1` and `small/1` become `1`.
fn without_group<'a>(test: &'a str, group: &str) -> &'a str {
    test.strip_prefix(group).and_then(|rest| rest.strip_prefix(['-', '/'])).unwrap_or(test)
}
