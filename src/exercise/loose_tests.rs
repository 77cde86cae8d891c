//! Finds the tests that lie beside a solution, among whatever else a working folder holds.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::problem::test_names::{Role, is_role_folder, test_and_role};
use crate::problem::{LARGEST_TEST, Location, StoredTest};
use crate::support::error::{Error, Result};
use crate::support::{files, text};
use crate::toolchain::Languages;

/// Tests may also be in a folder of such a name, in the singular or the plural.
const TEST_FOLDERS: [&str; 5] = ["test", "testcase", "sample", "example", "data"];
/// How many folders deep to look.
const MOST_DEPTH: usize = 4;
const MOST_FILES: usize = 20_000;
/// How many files a note names.
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub struct LooseTests {
    /// By the name of their test.
    tests: BTreeMap<String, Candidates>,
    /// The files of tests that are named after another source in the folder.
    of_other_sources: Vec<PathBuf>,
}

#[derive(Default)]
struct Candidates {
    inputs: Vec<PathBuf>,
    answers: Vec<PathBuf>,
}

impl LooseTests {
    /// The tests anywhere below a folder.
    pub fn below(folder: &Path) -> Result<Self> {
        Self::in_folder(folder, &|_| true)
    }

    /// The tests in the solution's folder or, if that has none, in the current one.
    pub fn beside(solution: &Path, languages: &Languages) -> Result<Self> {
        let name = files::name_of(solution);
        let stem = languages.recognise(&name).map_or(name.as_str(), |(stem, _)| stem);
        let holds_tests = |folder: &str| {
            let singular = folder.strip_suffix(['s', 'S']).unwrap_or(folder);
            TEST_FOLDERS.iter().any(|known| known.eq_ignore_ascii_case(singular))
                || is_role_folder(folder)
                || folder == stem
        };
        let own_folder = if solution.is_dir() { solution } else { files::parent(solution) };
        for folder in [own_folder, Path::new(".")] {
            let mut found = Self::in_folder(folder, &holds_tests)?;
            if !found.is_empty() {
                found.set_aside_others(stem, &source_stems(folder, languages)?);
                return Ok(found);
            }
        }
        Ok(Self::default())
    }

    /// Whether there is not even an input.
    pub fn is_empty(&self) -> bool {
        self.tests.values().all(|test| test.inputs.is_empty())
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.tests.values().flat_map(Candidates::paths).collect()
    }

    /// The tests in natural order, and notes on the files that are left out. An input needs an
    /// answer, unless there is a reference to give one.
    pub fn paired(self, has_reference: bool) -> Result<(Vec<StoredTest>, Vec<String>)> {
        let (mut tests, mut lone_inputs, mut lone_answers) = (Vec::new(), Vec::new(), Vec::new());
        for (name, Candidates { inputs, mut answers }) in self.tests {
            // Beside `1.ans`, `1.out` is usually what the solution printed.
            if !answers.iter().all(|answer| is_named_as_output(answer)) {
                answers.retain(|answer| !is_named_as_output(answer));
            }
            match (only_one(inputs)?, only_one(answers)?) {
                (Some(input), None) if !has_reference => lone_inputs.push(input),
                (Some(input), answer) => tests.push(StoredTest {
                    name,
                    input: Location::Disk(input),
                    answer: answer.map(Location::Disk),
                }),
                (None, answer) => lone_answers.extend(answer),
            }
        }
        tests.sort_by(|a, b| text::natural(&a.name, &b.name));
        let notes = [
            left_out("with no answer", &lone_inputs),
            left_out("with no input", &lone_answers),
            left_out("as named after another program", &self.of_other_sources),
        ];
        Ok((tests, notes.into_iter().flatten().collect()))
    }

    /// `enters` says by its name whether to look into one of the folder's own folders.
    fn in_folder(folder: &Path, enters: &dyn Fn(&str) -> bool) -> Result<Self> {
        let all = files_below(folder, enters)?;
        let mut found = Self::default();
        for (name, path) in &all {
            let Some((test, role)) = test_and_role(name, |other| all.contains_key(other)) else {
                continue;
            };
            if !is_compiled(path) {
                let test = found.tests.entry(test).or_default();
                let files = if role == Role::Input { &mut test.inputs } else { &mut test.answers };
                files.push(path.strip_prefix(".").unwrap_or(path).into());
            }
        }
        Ok(found)
    }

    /// A contest's folder has `a.cpp` with `a1.in`, and `b.cpp` with `b1.in`. If some tests are
    /// named after the solution, those that are named after another source are not its own.
    fn set_aside_others(&mut self, own_stem: &str, stems: &BTreeSet<String>) {
        let owner = |test: &str| {
            let fitting = stems.iter().filter(|stem| is_named_after(test, stem));
            fitting.max_by_key(|stem| stem.len()).map(String::as_str)
        };
        if self.tests.keys().any(|test| owner(test) == Some(own_stem)) {
            let is_others = |test: &str| owner(test).is_some_and(|stem| stem != own_stem);
            let others = self.tests.iter().filter(|(test, _)| is_others(test));
            self.of_other_sources = others.flat_map(|(_, test)| test.paths()).collect();
            self.tests.retain(|test, _| !is_others(test));
        }
    }
}

impl Candidates {
    fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.inputs.iter().chain(&self.answers).cloned()
    }
}

/// Each file by its path from the folder, which has `/` between its parts.
fn files_below(folder: &Path, enters: &dyn Fn(&str) -> bool) -> Result<BTreeMap<String, PathBuf>> {
    let mut found = BTreeMap::new();
    let mut waiting = vec![(String::new(), folder.to_path_buf(), 0)];
    let mut seen = 0;
    while let Some((prefix, inner, depth)) = waiting.pop() {
        let entries = files::list(&inner)?;
        seen += entries.len();
        if seen > MOST_FILES {
            let cause = format!("{} holds more than {MOST_FILES} files", folder.display());
            return Err(Error::input(cause).remedy("name the folder of tests with --tests"));
        }
        for path in entries.iter().map(std::fs::DirEntry::path) {
            let name = files::name_of(&path);
            if files::is_litter(&name) {
                continue;
            }
            if !path.is_dir() {
                found.insert(format!("{prefix}{name}"), path);
            } else if depth < MOST_DEPTH && (depth > 0 || enters(&name)) {
                waiting.push((format!("{prefix}{name}/"), path, depth + 1));
            }
        }
    }
    Ok(found)
}

/// The names of a folder's sources, without their extensions.
fn source_stems(folder: &Path, languages: &Languages) -> Result<BTreeSet<String>> {
    let names = files::list(folder)?.into_iter().map(|entry| files::name_of(&entry.path()));
    Ok(names.filter_map(|name| Some(languages.recognise(&name)?.0.to_string())).collect())
}

/// `a1`, `A-2` and `tests/a/3` are named after `a`, but `ab` is not, nor is `p10` after `p1`.
fn is_named_after(test: &str, stem: &str) -> bool {
    let stem = stem.to_lowercase();
    let ends_in_digit = stem.ends_with(|c: char| c.is_ascii_digit());
    let goes_on = |c: char| if ends_in_digit { c.is_ascii_digit() } else { c.is_alphabetic() };
    let starts_with_stem =
        |part: &str| part.strip_prefix(&stem).is_some_and(|rest| !rest.starts_with(goes_on));
    test.to_lowercase().split('/').any(starts_with_stem)
}

/// Whether a file is a Linux or macOS executable, as `a.out` usually is.
fn is_compiled(path: &Path) -> bool {
    let mut start = [0; 4];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && [*b"\x7fELF", *b"\xcf\xfa\xed\xfe"].contains(&start)
}

fn is_named_as_output(path: &Path) -> bool {
    let name = files::name_of(path).to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).any(|word| ["out", "output"].contains(&word))
}

/// Two files may be the same part of one test only if they are identical.
fn only_one(paths: Vec<PathBuf>) -> Result<Option<PathBuf>> {
    let Some((first, others)) = paths.split_first() else { return Ok(None) };
    files::open(first, LARGEST_TEST)?;
    for other in others {
        if files::read(first, LARGEST_TEST)? != files::read(other, LARGEST_TEST)? {
            let (first, other) = (first.display(), other.display());
            let cause = format!("{first} and {other} are the same part of one test, and differ");
            return Err(Error::input(cause).remedy("rename or remove one of them"));
        }
    }
    Ok(Some(first.clone()))
}

fn left_out(why: &str, paths: &[PathBuf]) -> Option<String> {
    let mut names: Vec<_> =
        paths.iter().take(MOST_NAMED).map(|path| path.display().to_string()).collect();
    if paths.len() > MOST_NAMED {
        names.push(format!("and {} more", paths.len() - MOST_NAMED));
    }
    (!paths.is_empty()).then(|| format!("Left out, {why}: {}.", names.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The answer of each test that is found beside `solution`, and the notes. A file whose name
    /// ends in `*` is an executable.
    fn found(solution: &str, names: &str) -> Result<(String, String)> {
        let folder = tempfile::tempdir().expect("a temporary folder");
        for name in names.split(' ').chain([solution]) {
            let (name, contents) = name.strip_suffix('*').map_or((name, name), |n| (n, "\x7fELF"));
            files::write(&folder.path().join(name), contents)?;
        }
        let loose = LooseTests::beside(&folder.path().join(solution), &Languages::built_in()?)?;
        let (tests, notes) = loose.paired(false)?;
        let answers = tests.iter().flat_map(|test| &test.answer).map(Location::to_string);
        let inside =
            |text: Vec<_>| text.join(" ").replace(&format!("{}/", folder.path().display()), "");
        Ok((inside(answers.collect()), inside(notes)))
    }

    #[test]
    fn tests_are_told_from_the_rest_of_a_working_folder() {
        for (solution, names, answers) in [
            ("sol.c", "10.in 10.out 2.in 2.out a.out* sol* sol.out* notes.txt", "2.out 10.out"),
            ("sol.c", "1.in 1.out 1.ans in2 out2 ans2", "1.ans ans2"),
            ("sol.c", "test/s-1.in test/s-1.out old/1.in old/1.out", "test/s-1.out"),
            ("sol.c", "input/input00.txt output/output00.txt 01 01.a", "output/output00.txt 01.a"),
            ("brute.c", "a.c a1.in a1.out", "a1.out"),
        ] {
            assert_eq!(found(solution, names).unwrap(), (answers.into(), String::new()), "{names}");
        }
    }

    #[test]
    fn every_file_that_is_left_out_is_named() {
        let names = "p10.c P1-1.in P1-1.out p10.in p10.out 1.in 1.out 2.in 3.out";
        let notes = "Left out, with no answer: 2.in. Left out, with no input: 3.out. \
                     Left out, as named after another program: p10.in, p10.out.";
        assert_eq!(found("p1.c", names).unwrap(), ("1.out P1-1.out".into(), notes.into()));
    }

    #[test]
    fn two_inputs_of_one_test_that_differ_are_refused() {
        let error = found("sol.c", "1.in input1.txt 1.out").unwrap_err();
        assert!(error.message.contains("input1.txt are the same part of one test"), "{error}");
    }
}
