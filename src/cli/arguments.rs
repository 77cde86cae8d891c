//! The arguments that `judge test`, `judge watch` and `judge submit` share.

use std::path::Path;

use crate::problem::{Problem, ProblemId, Workspace};
use crate::support::error::{Error, Result};
use crate::support::{files, text};
use crate::toolchain::Languages;

/// The problem and the solution that `[ID] FILE` stand for.
pub fn problem_and_solution<'a>(
    workspace: &Workspace,
    first: &'a Path,
    second: Option<&'a Path>,
) -> Result<(Problem, &'a Path)> {
    let word = first.to_string_lossy();
    if let Some(path) = second {
        return Ok((workspace.problem(&word)?, path));
    }
    let ids = workspace.ids()?;
    if !first.exists() {
        let is_id = ids.iter().any(|id| id.as_str() == word);
        let remedy = if is_id {
            format!("name your solution too: judge test {word} FILE")
        } else {
            "check the path".into()
        };
        return Err(Error::input(format!("there is no file {word}")).remedy(remedy));
    }
    let stem = &stem_of(first, &workspace.settings.languages);
    match ProblemId::named_by(stem, &ids) {
        Some((id, _)) => Ok((workspace.problem(id.as_str())?, first)),
        None => {
            let cause = format!(
                "the name of {word} is not a problem's, so give one: judge test ID {}",
                text::for_shell(&word)
            );
            Err(workspace.suggest_problem(stem, Error::input(cause)))
        }
    }
}

/// The part of a solution's name that may be a problem's id.
pub fn stem_of(path: &Path, languages: &Languages) -> String {
    let name = files::name_of(&std::path::absolute(path).unwrap_or_default());
    match languages.recognise(&name) {
        Some((stem, _)) => stem.into(),
        None => name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem).into(),
    }
}
