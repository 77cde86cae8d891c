//! What a program has beside its standard streams: the files that `[io]` names, and the arguments
//! and extra files of each test.

mod arguments;

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use super::{Location, Origin, StoredTest, Test, stored};
use crate::support::document::Document;
use crate::support::error::{Error, Place, Result};

const MOST_FILES: usize = 64;
const LONGEST_NAME: usize = 100;

/// For a problem whose tests have extras, and that has no `[io]`. Such a problem may be older than
/// the extras, so its marks may differ from those that it used to give.
const UNCONFIRMED: &str = "Tests here give the program arguments (NAME.args) or files \
    (NAME.files/), which earlier releases of the judge ignored. An [io] table in problem.toml, \
    even an empty one, confirms that this is meant.";

const IGNORED: &str = "Arguments (NAME.args) and files (NAME.files/) of tests here are ignored, \
    since they cannot be used as they are. With an [io] table in problem.toml, even an empty one, \
    the judge says why.";

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct IoTable {
    /// The file that holds the test's input, in place of standard input.
    #[schemars(with = "Option<String>")]
    input: Option<Spanned<String>>,
    /// The file that the program must write, in place of standard output.
    #[schemars(with = "Option<String>")]
    output: Option<Spanned<String>>,
}

#[derive(Debug, Default)]
pub struct Io {
    pub input: Option<String>,
    pub output: Option<String>,
    /// Whether `problem.toml` has the table.
    is_declared: bool,
    has_ignored_extras: bool,
    /// By the input file of each test that has any.
    extras: BTreeMap<Location, Extras>,
}

/// What one test gives the program beside its input.
#[derive(Debug, Default)]
pub struct Extras {
    pub arguments: Vec<String>,
    /// `NAME.args`, which the arguments were read from.
    pub arguments_file: Option<Location>,
    /// By their paths within `NAME.files/`.
    pub files: BTreeMap<String, Location>,
}

impl Io {
    /// Also returns the stored tests, since only this can tell their files from their extras.
    pub(super) fn read(
        table: Option<IoTable>,
        tests_folder: &Location,
        manifest: &Document,
        is_interactive: bool,
    ) -> Result<(Self, Vec<StoredTest>)> {
        let mut io = table.map_or_else(|| Ok(Self::default()), |table| table.check(manifest))?;
        let listing = tests_folder.files()?;
        let tests = io.read_tests(listing.clone());
        let is_usable = tests.is_ok() && !(is_interactive && io.has_extras());
        if is_usable || io.is_declared {
            return Ok((io, tests?));
        }
        // A problem from before the extras must still open.
        Ok((Self { has_ignored_extras: true, ..Self::default() }, stored::pair(listing)?))
    }

    fn read_tests(&mut self, mut listing: Vec<(String, Location)>) -> Result<Vec<StoredTest>> {
        let mut extras = self.take_extras(&mut listing)?;
        let tests = stored::pair(listing)?;
        for test in &tests {
            if let Some(extras) = extras.remove(&test.name) {
                self.check_files(&test.name, &extras)?;
                self.extras.insert(test.input.clone(), extras);
            }
        }
        Ok(tests)
    }

    /// Whether each run has a private folder to work in.
    pub fn has_folder(&self) -> bool {
        self.is_declared || self.has_extras()
    }

    pub fn has_extras(&self) -> bool {
        !self.extras.is_empty()
    }

    /// The input file and the output file, as far as there are any.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.input.iter().chain(&self.output).map(String::as_str)
    }

    pub fn extras_of(&self, test: &Test) -> Option<&Extras> {
        let Origin::Stored(input) = &test.input else { return None };
        self.extras.get(input)
    }

    /// Says that marks may have changed, until the author confirms the extras.
    pub fn caution(&self) -> Option<&'static str> {
        if self.has_ignored_extras {
            return Some(IGNORED);
        }
        (self.has_extras() && !self.is_declared).then_some(UNCONFIRMED)
    }

    /// The feature in use, as an error names it.
    pub fn feature(&self) -> Option<&'static str> {
        if self.has_extras() {
            return Some("tests with arguments (NAME.args) or files (NAME.files/)");
        }
        self.is_declared.then_some("[io]")
    }

    /// Sentences for the statement.
    pub fn rules(&self) -> Vec<String> {
        let input = self.input.iter().map(|name| format!("Read the input from the file {name}."));
        let output = self.output.iter().map(|name| format!("Write the output to the file {name}."));
        let mut rules: Vec<_> = input.chain(output).collect();
        if self.extras.values().any(|extras| !extras.arguments.is_empty()) {
            rules.push("A test may give the program command-line arguments.".into());
        }
        if self.extras.values().any(|extras| !extras.files.is_empty()) {
            rules.push("A test may put files in the program's current folder.".into());
        }
        rules
    }

    /// Takes each `NAME.args`, and all below each `NAME.files/`, out of the listing of `tests/`.
    fn take_extras(
        &self,
        listing: &mut Vec<(String, Location)>,
    ) -> Result<BTreeMap<String, Extras>> {
        let mut by_test = BTreeMap::<String, Extras>::new();
        if listing.iter().all(|(path, _)| split_extra(path).is_none()) {
            return Ok(by_test);
        }
        let inputs = listing.iter().filter_map(|(path, _)| stored::name_of_input(path));
        let tests: BTreeSet<_> = inputs.map(String::from).collect();
        for (path, file) in std::mem::take(listing) {
            match split_extra(&path) {
                Some((test, None)) if tests.contains(test) => {
                    by_test.entry(test.into()).or_default().read_arguments(file)?;
                }
                Some((test, Some(name))) if tests.contains(test) => {
                    if !self.is_declared && stored::name_of_input(name).is_some() {
                        let cause = format!("{file} may be a test, or a file of test {test}");
                        return Err(Error::input(cause).remedy(
                            "for a test, rename its folder; for a file, add [io] to problem.toml",
                        ));
                    }
                    by_test.entry(test.into()).or_default().files.insert(name.into(), file);
                }
                Some((test, _)) if self.is_declared => {
                    return Err(Error::input(format!("{file} belongs to no test"))
                        .remedy(format!("add {test}.in, which may be empty, or remove it")));
                }
                _ => listing.push((path, file)),
            }
        }
        Ok(by_test)
    }

    fn check_files(&self, test: &str, extras: &Extras) -> Result<()> {
        for (index, (path, file)) in extras.files.iter().enumerate() {
            let error = |cause: String| Error::input(cause).at(Place::new(file, None));
            if index == MOST_FILES {
                let cause = format!("test {test} has more than {MOST_FILES} files");
                return Err(error(cause).remedy("give it fewer"));
            }
            let top = path.split('/').next().unwrap_or(path);
            if let Some(name) = self.names().find(|name| name.eq_ignore_ascii_case(top)) {
                let cause = format!("test {test} has a file {top}, and [io] names {name}");
                return Err(error(cause).remedy("rename one of them"));
            }
        }
        Ok(())
    }
}

impl Extras {
    fn read_arguments(&mut self, file: Location) -> Result<()> {
        if let Some(other) = &self.arguments_file {
            return Err(stored::same_part(other, &file));
        }
        self.arguments = arguments::read(&file)?;
        self.arguments_file = Some(file);
        Ok(())
    }
}

impl IoTable {
    fn check(self, manifest: &Document) -> Result<Io> {
        for name in self.input.iter().chain(&self.output) {
            if !is_plain_name(name.get_ref()) {
                let cause = format!("{:?} is not a plain file name", name.get_ref());
                return Err(manifest.error(name.span(), cause).remedy(format!(
                    "use up to {LONGEST_NAME} ASCII letters, digits, `.`, `-` and `_`, \
                     as in \"SUM.INP\"; leave the key out for the standard stream"
                )));
            }
        }
        if let (Some(input), Some(output)) = (&self.input, &self.output)
            && input.get_ref().eq_ignore_ascii_case(output.get_ref())
        {
            let error = manifest.error(output.span(), "the input and the output are the same file");
            return Err(error.remedy("give them names that differ in more than case"));
        }
        let [input, output] = [self.input, self.output].map(|name| name.map(Spanned::into_inner));
        Ok(Io { input, output, is_declared: true, ..Io::default() })
    }
}

/// Such a name is safe in a path, and in a string of any starter.
fn is_plain_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.len())
        && !name.starts_with('.')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
}

/// The test that a path below `tests/` is an extra of, and its path within `NAME.files/` unless it
/// is `NAME.args`. As for a test's other files, case and Notepad's `.txt` do not matter.
fn split_extra(path: &str) -> Option<(&str, Option<&str>)> {
    const FOLDER: &str = ".files/";
    let lower = path.to_ascii_lowercase();
    if let Some(end) = lower.find(FOLDER) {
        return Some((&path[..end], Some(&path[end + FOLDER.len()..])));
    }
    let name = lower.strip_suffix(".txt").unwrap_or(&lower).strip_suffix(".args")?;
    Some((&path[..name.len()], None))
}
