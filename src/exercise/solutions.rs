//! Finds a student's solutions in the current folder, and starts new ones there.

use std::path::{Path, PathBuf};

use crate::problem::{Problem, ProblemId, Workspace, starter};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::toolchain::{Language, Languages};

/// Each file or folder here whose name is that of a problem.
pub fn solutions(ids: &[ProblemId], languages: &Languages) -> Result<Vec<(ProblemId, PathBuf)>> {
    let named = files::list(".".as_ref())?.into_iter().filter_map(|entry| {
        let name = files::name_of(&entry.path());
        if files::is_litter(&name) {
            return None;
        }
        let stem = if entry.path().is_dir() { &name } else { languages.recognise(&name)?.0 };
        let (id, _) = ProblemId::named_by(stem, ids)?;
        Some((id.clone(), entry.file_name().into()))
    });
    Ok(named.collect())
}

/// Of the solutions here whose problem is `wanted`, the one that was saved last.
pub fn last_saved(
    workspace: &Workspace,
    wanted: impl Fn(&ProblemId) -> bool,
) -> Result<Option<(ProblemId, PathBuf)>> {
    let all = solutions(&workspace.ids()?, &workspace.settings.languages)?;
    let saved_at = |path: &PathBuf| path.metadata().and_then(|found| found.modified()).ok();
    Ok(all.into_iter().filter(|(id, _)| wanted(id)).max_by_key(|(_, path)| saved_at(path)))
}

/// Writes the problem's starter as `<id>.<extension>`, unless that would replace anything.
pub fn start(problem: &Problem, languages: &Languages, language: &str) -> Result<PathBuf> {
    let language = find_language(languages, language)?;
    let allowed = &problem.restrictions.languages;
    if let Some(ids) = allowed.ids().filter(|_| !allowed.allows(language)) {
        return Err(Error::input(format!(
            "{} may not be written in {}",
            problem.id, language.name
        ))
        .remedy(format!("use one of: {}", ids.join(", "))));
    }
    let path = PathBuf::from(format!("{}.{}", problem.id, language.extensions[0]));
    let text = starter(problem, language)?.ok_or_else(|| {
        Error::input(format!("{} has no starter in {}", problem.id, language.name))
            .remedy(format!("write {} yourself", path.display()))
    })?;
    let remedy = "go on with it, or move it away to start again";
    files::write_new(&[(path.clone(), text.into())], remedy)?;
    // The judge has its own headers. These are for the student's editor and compiler.
    let grader = problem.graders.as_ref().and_then(|graders| graders.of(language));
    for (name, text) in grader.iter().flat_map(|grader| &grader.headers) {
        if Path::new(name).symlink_metadata().is_err() {
            files::write(Path::new(name), text)?;
        }
    }
    Ok(path)
}

/// The id of the language to start in when none is asked for: the usual one, if it is allowed.
pub fn language_to_start<'a>(
    problem: &'a Problem,
    languages: &Languages,
    usual: &'a str,
) -> &'a str {
    let allowed = &problem.restrictions.languages;
    let is_allowed = find_language(languages, usual).is_ok_and(|usual| allowed.allows(usual));
    allowed.ids().filter(|_| !is_allowed).and_then(|ids| ids.first().copied()).unwrap_or(usual)
}

/// The language with this id, or else with this extension.
fn find_language<'a>(languages: &'a Languages, name: &str) -> Result<&'a Language> {
    if let Some(language) = languages.iter().find(|language| language.id == name) {
        return Ok(language);
    }
    if let Some((_, language)) = languages.recognise(&format!(".{name}")) {
        return Ok(language);
    }
    let ids: Vec<_> = languages.iter().map(|language| language.id.as_str()).collect();
    let switch = languages.how_to_switch_on(name);
    let switch = switch.or_else(|| languages.how_to_switch_on(&format!(".{name}")));
    let remedy = switch.unwrap_or_else(|| format!("use one of: {}", ids.join(", ")));
    Err(Error::input(format!("there is no language `{name}`")).remedy(remedy))
}
