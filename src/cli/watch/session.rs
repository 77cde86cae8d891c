//! The state of a `watch` session, and the loop that answers keys and saves.

use std::path::PathBuf;
use std::sync::Arc;

use super::judging::Judging;
use super::screen::{Key, Keys, Screen};
use super::solutions::{self, SaveDetector, Snapshot};
use crate::cli::{hint, list, show, start};
use crate::engine::Engine;
use crate::exercise::Progress;
use crate::problem::statement::LanguageTag;
use crate::problem::{Problem, ProblemId, Verdict, Workspace};
use crate::render;
use crate::render::style::{FAINT, STRONG, paint};
use crate::support::error::Result;
use crate::support::text;

pub const KEYS: Keys = &[
    ("h", "hint"),
    ("s", "statement"),
    ("l", "list"),
    ("n", "next"),
    ("r", "result"),
    ("q", "quit"),
];

pub struct Session<'a> {
    workspace: &'a Workspace,
    engine: Arc<Engine>,
    problems: Vec<Problem>,
    /// The solution that the command line named, with its problem.
    named: Option<(ProblemId, PathBuf)>,
    /// The languages in which to show a statement, the best first.
    languages: Vec<LanguageTag>,
    /// The index in `problems` of the one that is being worked on.
    current: usize,
    judging: Option<Judging>,
    /// The last report, or a word on what to do next.
    result: String,
    /// A hint, the list or the statement, shown instead of the result.
    page: Option<String>,
}

impl<'a> Session<'a> {
    pub fn new(
        workspace: &'a Workspace,
        engine: Engine,
        problems: Vec<Problem>,
        named: Option<(ProblemId, PathBuf)>,
        languages: Vec<LanguageTag>,
    ) -> Self {
        Self {
            languages,
            workspace,
            engine: Arc::new(engine),
            problems,
            named,
            current: 0,
            judging: None,
            result: String::new(),
            page: None,
        }
    }

    /// Judges the named solution, or else the one saved last; if `id` is given, only solutions to
    /// that problem count. With no such solution, it offers a starter.
    pub fn begin(&mut self, id: Option<ProblemId>) -> Result<()> {
        let mut solutions = self.snapshot()?;
        solutions.retain(|_, solution| id.as_ref().is_none_or(|id| *id == solution.problem));
        let preferred = solutions.into_iter().max_by_key(|(path, _)| {
            let is_named = self.named.as_ref().is_some_and(|(_, named)| named == path);
            let saved_at = path.metadata().and_then(|metadata| metadata.modified()).ok();
            (is_named, saved_at)
        });
        if let Some((path, solution)) = preferred {
            return self.judge(&solution.problem, path);
        }

        let first_unsolved = self.next_unsolved(0)?;
        self.current = id.and_then(|id| self.index_of(&id)).or(first_unsolved).unwrap_or(0);
        let problem = &self.problems[self.current];
        let title = paint(STRONG, text::one_line(&problem.title));
        self.result = format!(
            "{title}\n\nThere is no solution to {} here yet. \
             Press n for a starter, or s to read the task.\n",
            problem.id
        );
        Ok(())
    }

    /// Draws, answers keys and judges saves, until the user quits.
    pub fn run(&mut self, screen: &mut Screen) -> Result<()> {
        let mut saves = SaveDetector::new(self.snapshot()?);
        loop {
            let status = self.judging.as_ref().map(Judging::status);
            screen.draw(self.page.as_ref().unwrap_or(&self.result), status)?;
            match screen.wait_for_key()? {
                Some(Key::Quit) => return Ok(()),
                Some(Key::Letter(letter)) => {
                    let page = self.answer_key(letter);
                    self.page = page.unwrap_or_else(|error| Some(render::error::draw(&error)));
                    // The starter that `n` may have written is not a save to judge.
                    if letter == 'n' {
                        saves.ignore(self.snapshot()?);
                    }
                }
                None => {}
            }
            if let Some((id, path)) = saves.next_save(self.snapshot()?) {
                self.judge(&id, path)?;
                self.page = None;
            }
            self.collect_report();
        }
    }

    /// Makes the newest report the result, if one has arrived.
    fn collect_report(&mut self) {
        let Some(judging) = &mut self.judging else { return };
        let title = &self.problems[self.current].title;
        match judging.poll() {
            Some(Ok(report)) => {
                self.result = render::submission::brief(&report, title);
                if report.verdict == Verdict::Accepted {
                    self.result += "\nPress n for the next problem.\n";
                }
            }
            Some(Err(error)) => self.result = render::error::draw(&error),
            None => {}
        }
        if judging.is_done() {
            self.judging = None;
        }
    }

    /// Does what a key asks, and returns the page to show. `None` shows the result.
    fn answer_key(&mut self, letter: char) -> Result<Option<String>> {
        let problem = &self.problems[self.current];
        Ok(match letter {
            'h' => Some(hint::reveal_next(self.workspace, problem)?),
            'l' => Some(list::draw(self.workspace, &self.problems)?),
            's' => Some(show::draw(self.workspace, problem.id.as_str(), &self.languages)?),
            'n' => Some(self.go_to_next_problem()?),
            _ => None,
        })
    }

    /// Goes on to the next unsolved problem, or starts this one if it has no solution yet.
    /// Returns the page with its statement.
    fn go_to_next_problem(&mut self) -> Result<String> {
        let snapshot = self.snapshot()?;
        let solution_to = |problem: &Problem| {
            let found = snapshot.iter().find(|(_, solution)| solution.problem == problem.id);
            found.map(|(path, _)| path.clone())
        };
        let is_started = solution_to(&self.problems[self.current]).is_some();
        let from = if is_started { self.current + 1 } else { self.current };
        let Some(next) = self.next_unsolved(from)? else {
            return Ok("Every problem is solved.\n".into());
        };
        let problem = &self.problems[next];
        let path = match solution_to(problem) {
            Some(path) => path,
            None => start::write_starter(self.workspace, problem, None)?,
        };
        Progress::update(self.workspace, |progress| progress.take_up(&problem.id))?;
        self.current = next;
        self.judging = None;

        let file = paint(STRONG, text::one_line(path.display().to_string()));
        self.result = format!("Edit {file}; it is judged each time you save it.\n");
        let rule = paint(FAINT, "─".repeat(40));
        let statement = show::draw(self.workspace, problem.id.as_str(), &self.languages)?;
        Ok(format!("{}{rule}\n{statement}", self.result))
    }

    /// The index of the first unsolved problem at or after `from`, wrapping round at the end.
    fn next_unsolved(&self, from: usize) -> Result<Option<usize>> {
        let progress = Progress::load(self.workspace)?;
        let count = self.problems.len();
        let mut indices = (from..from + count).map(|index| index % count);
        Ok(indices.find(|&index| !progress.of(&self.problems[index].id).is_solved()))
    }

    fn index_of(&self, id: &ProblemId) -> Option<usize> {
        self.problems.iter().position(|problem| problem.id == *id)
    }

    fn judge(&mut self, id: &ProblemId, path: PathBuf) -> Result<()> {
        self.current = self.index_of(id).unwrap_or(self.current);
        // The earlier judging is dropped first, so that its processes are gone before any start.
        self.judging = None;
        self.judging = Some(Judging::of_exercise(&self.engine, id, path)?);
        Ok(())
    }

    fn snapshot(&self) -> Result<Snapshot> {
        let ids: Vec<_> = self.problems.iter().map(|problem| problem.id.clone()).collect();
        solutions::snapshot(&ids, self.workspace, self.named.clone())
    }
}
