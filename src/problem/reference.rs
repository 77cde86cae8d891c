//! Where a workspace keeps a problem's reference solution, unless `problem.toml` names another.

use super::{Location, ProblemId};
use crate::toolchain::Languages;

/// `reference/<id>.<extension>` for each known extension, with `rs` first.
pub fn candidates(root: &Location, id: &ProblemId, languages: &Languages) -> Vec<Location> {
    let known = languages.iter().flat_map(|language| &language.extensions);
    let extensions = ["rs"].into_iter().chain(known.map(String::as_str));
    extensions.map(|extension| with_extension(root, id, extension)).collect()
}

/// The first candidate that exists, or else the missing `reference/<id>.rs`.
pub fn find(root: &Location, id: &ProblemId, languages: &Languages) -> Location {
    let existing = candidates(root, id, languages).into_iter().find(Location::exists);
    existing.unwrap_or_else(|| with_extension(root, id, "rs"))
}

fn with_extension(root: &Location, id: &ProblemId, extension: &str) -> Location {
    root.join(format!("reference/{id}.{extension}"))
}
