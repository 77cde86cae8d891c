//! Chooses the files that `judge submit` sends.

use std::collections::BTreeMap;
use std::path::Path;

use crate::intake::submission_at;
use crate::problem::{ProblemId, Workspace};
use crate::support::error::Result;
use crate::support::{files, text};
use crate::toolchain::Source;

/// The text of each file that `judge test` might compile, by its path. Only a compiler can tell
/// which of them are needed, so the site settles that.
pub fn to_send(
    path: &Path,
    problem: &ProblemId,
    all: &[ProblemId],
    workspace: &Workspace,
) -> Result<BTreeMap<String, String>> {
    let submission = match submission_at(path, problem, all, workspace) {
        Ok(submission) => submission,
        Err(error) => return in_unknown_language(path).ok_or(error),
    };
    submission.check_readable()?;
    let sources = submission.read_all();
    // A set that reaches further has its paths from a higher folder.
    let mains = sources.iter().map(Source::main);
    let full_main = mains.max_by_key(|main| main.len()).unwrap_or_default();
    let mut chosen = BTreeMap::new();
    for source in &sources {
        let folder = full_main.strip_suffix(source.main()).unwrap_or_default();
        for (name, text) in source.files() {
            chosen.entry(format!("{folder}{name}")).or_insert_with(|| text.clone());
        }
    }
    Ok(chosen)
}

/// The site may have more languages than are known here, so any one file of text is sent.
fn in_unknown_language(path: &Path) -> Option<BTreeMap<String, String>> {
    let text = text::decode(&files::read(path, Source::LARGEST).ok()?);
    (!text.contains('\0')).then(|| BTreeMap::from([(files::name_of(path), text)]))
}
