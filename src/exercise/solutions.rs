//! A student's solutions in the current folder.

use std::path::PathBuf;

use crate::problem::{Problem, ProblemId, starter};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::toolchain::Languages;

/// Each file or folder here whose name is that of a problem.
pub fn solutions(ids: &[ProblemId], languages: &Languages) -> Result<Vec<(ProblemId, PathBuf)>> {
    let named = files::list(".".as_ref())?.into_iter().filter_map(|entry| {
        let name = files::name_of(&entry.path());
        let stem = if entry.path().is_dir() { &name } else { languages.recognise(&name)?.0 };
        let (id, _) = ProblemId::named_by(stem, ids).filter(|_| !files::is_litter(&name))?;
        Some((id.clone(), entry.file_name().into()))
    });
    Ok(named.collect())
}

/// Writes `<id>.<ext>`, unless that would replace anything.
pub fn start(problem: &Problem, languages: &Languages, language: &str) -> Result<PathBuf> {
    let ids = || languages.iter().map(|known| known.id.as_str());
    let by_extension =
        || languages.recognise(&format!(".{language}")).map(|(_, known)| known.clone());
    let language = languages
        .iter()
        .find(|known| known.id == language)
        .cloned()
        .or_else(by_extension)
        .ok_or_else(|| {
            Error::input(format!("there is no language `{language}`"))
                .remedy(format!("use one of: {}", ids().collect::<Vec<_>>().join(", ")))
        })?;
    let path = PathBuf::from(format!("{}.{}", problem.id, language.extensions[0]));
    let text = starter(problem, &language)?.ok_or_else(|| {
        Error::input(format!("{} has no starter in {}", problem.id, language.name))
            .remedy(format!("write {} yourself", path.display()))
    })?;
    files::write_new(
        &[(path.clone(), text.into())],
        "go on with it, or move it away to start again",
    )?;
    Ok(path)
}
