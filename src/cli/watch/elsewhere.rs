//! Watches one solution to a problem from elsewhere, and the tests beside it.

use std::path::Path;
use std::sync::Arc;

use super::judging::Judging;
use super::screen::{Key, Screen};
use crate::cache::Digest;
use crate::cli::Status;
use crate::cli::ad_hoc::AdHocOptions;
use crate::cli::run_options::RunOptions;
use crate::intake::submission_at;
use crate::problem::{Problem, Workspace};
use crate::render;
use crate::support::error::Result;

/// Judges the solution at once, and again whenever it or a test is saved, until the user quits.
pub fn watch(
    workspace: &Workspace,
    path: &Path,
    ad_hoc: &AdHocOptions,
    options: &RunOptions,
) -> Result<Status> {
    let load = || -> Result<(Problem, Vec<String>)> {
        let (problem, notes) = ad_hoc.problem_beside(workspace, path)?;
        ad_hoc.check_has_tests(&problem, &notes).map(|()| (problem, notes))
    };
    // Tests that cannot be used are reported before the terminal is taken over.
    let (Problem { id, title, .. }, _) = load()?;
    let languages = &workspace.settings.languages;
    let snapshot = || {
        let sources = submission_at(path, &id, &[], workspace).ok().map(|found| found.read_all());
        Digest::key("watched", (sources, ad_hoc.stamps(path, languages)))
    };
    let engine = Arc::new(options.engine(workspace, Vec::new())?);
    let mut screen = Screen::open(options.warning(), &[("q", "quit")])?;

    let (mut judging, mut result) = (None, String::new());
    let (mut handled, mut previous) = (None, snapshot());
    loop {
        // Files must be the same in two snapshots running, since an editor may be writing one.
        let now = snapshot();
        if now == previous && handled != Some(now) {
            handled = Some(now);
            drop(judging.take());
            match load() {
                Ok(problem) => judging = Some(Judging::of_ad_hoc(&engine, problem, path.into())?),
                Err(error) => result = render::error::draw(&error),
            }
        }
        previous = now;
        match judging.as_mut().and_then(Judging::poll) {
            Some(Ok(report)) => result = render::submission::brief(&report, &title),
            Some(Err(error)) => result = render::error::draw(&error),
            None => {}
        }
        judging.take_if(|judging| judging.is_done());
        screen.draw(&result, judging.as_ref().map(Judging::status))?;
        if let Some(Key::Quit) = screen.wait_for_key()? {
            return Ok(Status::Success);
        }
    }
}
