//! The state of a `watch` session, and the loop that answers keys and saves.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::judging::Judging;
use super::screen::{Key, Screen};
use crate::cache::Digest;
use crate::cli::{hint, list, show, start};
use crate::engine::Engine;
use crate::exercise::{self, Progress};
use crate::intake::submission_at;
use crate::problem::{Problem, ProblemId, Workspace};
use crate::render;
use crate::render::style::{FAINT, STRONG, paint};
use crate::support::error::Result;
use crate::support::text;

const TICK: Duration = Duration::from_millis(100);

/// For each solution, its problem and a digest of what it holds.
type Snapshot = BTreeMap<PathBuf, (ProblemId, Option<Digest>)>;

pub struct Session<'a> {
    pub workspace: &'a Workspace,
    pub engine: Arc<Engine>,
    pub problems: Vec<Problem>,
    /// The solution that the user named.
    pub named: Option<(ProblemId, PathBuf)>,
    pub current: usize,
    pub judging: Option<Judging>,
    pub result: String,
    /// A hint, the list or the statement, shown instead of the result.
    pub page: Option<String>,
}

impl Session<'_> {
    /// With the solution saved last, of the given problem if there is one.
    pub fn begin(&mut self, id: Option<ProblemId>) -> Result<()> {
        let solutions = self
            .snapshot()?
            .into_iter()
            .filter(|(_, (own, _))| id.as_ref().is_none_or(|id| id == own));
        let is_named = |path: &PathBuf| self.named.as_ref().is_some_and(|(_, named)| named == path);
        match solutions.max_by_key(|(path, _)| {
            (is_named(path), path.metadata().and_then(|found| found.modified()).ok())
        }) {
            Some((path, (id, _))) => self.judge(&id, path),
            None => {
                let unsolved = self.next_unsolved(0)?;
                self.current = self
                    .problems
                    .iter()
                    .position(|problem| Some(&problem.id) == id.as_ref())
                    .or(unsolved)
                    .unwrap_or(0);
                let problem = &self.problems[self.current];
                let title = paint(STRONG, text::one_line(&problem.title));
                self.result = format!(
                    "{title}\n\nThere is no solution to {} here yet. Press n for a starter, or s to read the task.\n",
                    problem.id
                );
                Ok(())
            }
        }
    }

    pub fn attend(&mut self, screen: &mut Screen) -> Result<()> {
        let mut judged = self.snapshot()?;
        let mut last = judged.clone();
        loop {
            let status = self.judging.as_ref().map(Judging::status);
            screen.draw(self.page.as_ref().unwrap_or(&self.result), status)?;
            match screen.key(TICK)? {
                Some(Key::Quit) => return Ok(()),
                Some(Key::Letter(letter)) => {
                    self.page =
                        self.obey(letter).unwrap_or_else(|error| Some(render::error::draw(&error)));
                    if letter == 'n' {
                        judged.extend(self.snapshot()?);
                    }
                }
                None => {}
            }
            // A file is judged once it has stood still for a tick: an editor may be half-way through writing it.
            let now = self.snapshot()?;
            let saved = now.iter().find(|&(path, state)| {
                judged.get(path) != Some(state) && last.get(path) == Some(state)
            });
            if let Some((path, state)) = saved {
                judged.insert(path.clone(), state.clone());
                self.judge(&state.0, path.clone())?;
                self.page = None;
            }
            last = now;
            if let Some(judging) = &mut self.judging {
                let title = &self.problems[self.current].title;
                if let Some(shown) = judging.poll() {
                    self.result = shown.map_or_else(
                        |error| render::error::draw(&error),
                        |report| render::submission::brief(&report, title),
                    );
                }
                self.judging.take_if(|judging| judging.is_done());
            }
        }
    }

    /// The page to show for a key.
    fn obey(&mut self, letter: char) -> Result<Option<String>> {
        let problem = &self.problems[self.current];
        Ok(match letter {
            'h' => Some(hint::one_more(self.workspace, problem)?),
            'l' => Some(list::draw(self.workspace, &self.problems)?),
            's' => Some(show::draw(self.workspace, problem.id.as_str())?),
            'n' => Some(self.next()?),
            _ => None,
        })
    }

    /// Goes on to the next unsolved problem, or starts this one if it has no solution yet.
    fn next(&mut self) -> Result<String> {
        let snapshot = self.snapshot()?;
        let solution_of = |problem: &Problem| {
            snapshot.iter().find(|(_, (id, _))| *id == problem.id).map(|(path, _)| path.clone())
        };
        let from = self.current + usize::from(solution_of(&self.problems[self.current]).is_some());
        let Some(next) = self.next_unsolved(from)? else {
            return Ok("Every problem is solved.\n".into());
        };
        let problem = &self.problems[next];
        let (id, path) = (
            problem.id.clone(),
            solution_of(problem).map_or_else(|| start::begin(self.workspace, problem, None), Ok)?,
        );
        (self.current, self.judging) = (next, None);
        self.result = format!(
            "Edit {}; it is judged each time you save it.\n",
            paint(STRONG, text::one_line(path.display().to_string()))
        );
        Ok(format!(
            "{}{}\n{}",
            self.result,
            paint(FAINT, "─".repeat(40)),
            show::draw(self.workspace, id.as_str())?
        ))
    }

    fn next_unsolved(&self, from: usize) -> Result<Option<usize>> {
        let (progress, count) = (Progress::load(self.workspace)?, self.problems.len());
        Ok((from..from + count)
            .map(|index| index % count)
            .find(|&index| !progress.of(&self.problems[index].id).is_solved()))
    }

    fn judge(&mut self, id: &ProblemId, path: PathBuf) -> Result<()> {
        self.current =
            self.problems.iter().position(|problem| problem.id == *id).unwrap_or(self.current);
        self.judging = None;
        self.judging = Some(Judging::start(&self.engine, id, path)?);
        Ok(())
    }

    fn snapshot(&self) -> Result<Snapshot> {
        let languages = &self.workspace.settings.languages;
        let ids: Vec<_> = self.problems.iter().map(|problem| problem.id.clone()).collect();
        let found = exercise::solutions(&ids, languages)?
            .into_iter()
            .chain(self.named.clone().filter(|(_, path)| path.exists()));
        let watched = |(id, path): (ProblemId, PathBuf)| {
            let submission = submission_at(&path, &id, &ids, languages).ok();
            let digest = submission.map(|submission| Digest::key("watched", submission.read_all()));
            (path, (id, digest))
        };
        Ok(found.map(watched).collect())
    }
}
