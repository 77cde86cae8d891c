//! Reads a plain folder of tests, by pairing inputs with answers however they are named.

use std::collections::BTreeMap;

use super::imported::{Contents, ImportedProblem, TestFiles};
use super::package::Package;
use super::reader::ReadContext;
use crate::problem::statement::{MAIN_FILE, translation_language};
use crate::problem::test_names::{Role, test_and_role};
use crate::support::error::{Error, Result};

/// The paths of a test's files, as far as they have been found.
#[derive(Default)]
struct Pair<'a> {
    input: Option<&'a str>,
    answer: Option<&'a str>,
}

pub fn read(package: &mut Package, context: &ReadContext) -> Result<ImportedProblem> {
    let tests = find_tests(package)?;
    if tests.is_empty() {
        let remedy = "name the tests like 1.in and 1.out, input1.txt and output1.txt, \
                      or 01 and 01.a";
        let message = format!("{} holds no problem.yaml and no tests", package.shown);
        return Err(Error::input(message).remedy(remedy));
    }
    let mut imported = ImportedProblem::new(package, context.options);
    imported.add_tests(package, &tests)?;
    for name in package.entries("") {
        if name == MAIN_FILE || translation_language(name).is_some() {
            imported.add_file(name, Contents::Copied(package.file(name)?));
        }
    }
    imported.note(
        "These are bare tests: they share 100 points, and are compared word by word, with case. \
         problem.toml can say otherwise.",
    );
    Ok(imported)
}

/// Every test must have both of its files.
fn find_tests(package: &Package) -> Result<Vec<TestFiles<'_>>> {
    let unpaired = |path, lacking| {
        package
            .error(path, format!("this has no {lacking} to go with it"))
            .remedy(format!("add the {lacking}, or remove this file"))
    };
    let mut tests = Vec::new();
    for (name, pair) in pair_files(package)? {
        match (pair.input, pair.answer) {
            (Some(input), None) => return Err(unpaired(input, "answer")),
            (None, Some(answer)) => return Err(unpaired(answer, "input")),
            (Some(input), answer) => tests.push(TestFiles { name, input, answer }),
            (None, None) => {}
        }
    }
    Ok(tests)
}

/// Sorts the files by the name of their test. Two files may have one role if they are identical.
fn pair_files(package: &Package) -> Result<BTreeMap<String, Pair<'_>>> {
    let mut pairs: BTreeMap<String, Pair> = BTreeMap::new();
    for path in package.files_under("") {
        let Some((name, role)) = test_and_role(path, |other| package.has(other)) else { continue };
        let pair = pairs.entry(name).or_default();
        let earlier = match role {
            Role::Input => pair.input.replace(path),
            Role::Answer => pair.answer.replace(path),
        };
        if let Some(twin) = earlier
            && package.file(twin)?.bytes()? != package.file(path)?.bytes()?
        {
            return Err(package
                .error(path, format!("this and {twin} are the same part of one test, and differ"))
                .remedy("remove one of them"));
        }
    }
    Ok(pairs)
}
