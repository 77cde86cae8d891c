//! Pairs the input and answer files under `tests/` into tests.

use std::collections::BTreeMap;

use super::Location;
use crate::support::error::{Error, Result};
use crate::support::text;

pub struct StoredTest {
    /// The path under `tests/`, without the extension.
    pub name: String,
    pub input: Location,
    pub answer: Option<Location>,
}

#[derive(Clone, Copy)]
enum Extension {
    In,
    Ans,
    Out,
}

/// The files that share one test's name. If both exist, `ans` is the answer and not `out`.
#[derive(Default)]
struct TestFiles {
    input: Option<Location>,
    ans: Option<Location>,
    out: Option<Location>,
}

pub fn is_sample(name: &str) -> bool {
    const PREFIX: &str = "sample";
    name.get(..PREFIX.len()).is_some_and(|start| start.eq_ignore_ascii_case(PREFIX))
}

/// The tests among the files below `tests/`: samples first, and otherwise in natural order.
pub fn pair(listing: Vec<(String, Location)>) -> Result<Vec<StoredTest>> {
    let mut tests = Vec::new();
    for (name, files) in files_by_test(listing)? {
        let answer = files.ans.or(files.out);
        let Some(input) = files.input else {
            // Going on would grade with a test fewer than the author meant.
            let answer = answer.map(|answer| answer.to_string()).unwrap_or_default();
            return Err(Error::input(format!("{answer} is an answer with no input"))
                .remedy(format!("add {name}.in beside it, or remove it")));
        };
        tests.push(StoredTest { name, input, answer });
    }
    tests.sort_by(|a, b| {
        let samples_first = is_sample(&b.name).cmp(&is_sample(&a.name));
        samples_first.then_with(|| text::natural(&a.name, &b.name))
    });
    Ok(tests)
}

fn files_by_test(listing: Vec<(String, Location)>) -> Result<BTreeMap<String, TestFiles>> {
    let mut by_test = BTreeMap::<String, TestFiles>::new();
    for (path, file) in listing {
        let Some((name, extension)) = split_extension(&path) else { continue };
        let files = by_test.entry(name.into()).or_default();
        let slot = match extension {
            Extension::In => &mut files.input,
            Extension::Ans => &mut files.ans,
            Extension::Out => &mut files.out,
        };
        if let Some(other) = slot {
            return Err(same_part(other, &file));
        }
        *slot = Some(file);
    }
    Ok(by_test)
}

pub fn same_part(one: &Location, other: &Location) -> Error {
    Error::input(format!("{one} and {other} are the same part of one test"))
        .remedy("remove one of them")
}

/// The name of the test whose input a file with this path is.
pub fn name_of_input(path: &str) -> Option<&str> {
    let (name, extension) = split_extension(path)?;
    matches!(extension, Extension::In).then_some(name)
}

/// The extension's case does not matter, and neither does the `.txt` that Notepad adds.
fn split_extension(path: &str) -> Option<(&str, Extension)> {
    let (name, extension) = path.rsplit_once('.')?;
    match extension.to_ascii_lowercase().as_str() {
        "in" => Some((name, Extension::In)),
        "ans" => Some((name, Extension::Ans)),
        "out" => Some((name, Extension::Out)),
        "txt" => split_extension(name),
        _ => None,
    }
}
