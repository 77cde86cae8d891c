//! Pairs the files under `tests/` into tests.

use std::collections::BTreeMap;

use super::Location;
use crate::support::error::{Error, Result};
use crate::support::text;

pub struct Stored {
    /// The path under `tests/`, without the extension.
    pub name: String,
    pub input: Location,
    pub answer: Option<Location>,
}

pub fn is_sample(name: &str) -> bool {
    name.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("sample"))
}

/// Samples first, then in natural order.
pub fn find(folder: &Location) -> Result<Vec<Stored>> {
    let mut by_name: BTreeMap<String, [Option<Location>; 3]> = BTreeMap::new();
    for (path, file) in folder.files()? {
        let Some((name, role)) = role_of(&path) else { continue };
        if let Some(twin) = by_name.entry(name.into()).or_default()[role].replace(file.clone()) {
            return Err(Error::input(format!("{twin} and {file} are the same part of one test"))
                .remedy("remove one of them"));
        }
    }
    let mut tests = Vec::new();
    for (name, [input, ans, out]) in by_name {
        match (input, ans.or(out)) {
            (Some(input), answer) => tests.push(Stored { name, input, answer }),
            // Going on would grade with a test fewer than the author meant.
            (None, answer) => {
                let answer = answer.map(|answer| answer.to_string()).unwrap_or_default();
                return Err(Error::input(format!("{answer} is an answer with no input"))
                    .remedy(format!("add {name}.in beside it, or remove it")));
            }
        }
    }
    tests.sort_by(|a, b| {
        is_sample(&b.name).cmp(&is_sample(&a.name)).then_with(|| text::natural(&a.name, &b.name))
    });
    Ok(tests)
}

/// Case does not matter, and neither does the `.txt` that Notepad adds.
fn role_of(path: &str) -> Option<(&str, usize)> {
    let (name, extension) = path.rsplit_once('.')?;
    match ["in", "ans", "out"].iter().position(|known| known.eq_ignore_ascii_case(extension)) {
        None if extension.eq_ignore_ascii_case("txt") => role_of(name),
        role => Some((name, role?)),
    }
}
