//! Draws the list of problems, and one problem's statement and hints.

use serde::Serialize;

use super::markdown;
use super::style::{CODE, FAINT, PLAIN, STRONG, block, labelled, of_verdict, paint, wrap};
use super::table::table;
use crate::compare::Mode;
use crate::engine::StudentStatement;
use crate::exercise::{Progress, Standing};
use crate::problem::{Points, Problem, ProblemId};
use crate::support::text::{self, count, one_line};
use crate::support::units::show_time;
use crate::toolchain::Language;

/// `judge list --json`, a public contract.
#[derive(Serialize)]
pub struct Listing<'a> {
    schema: u32,
    problems: Vec<ListedProblem<'a>>,
}

#[derive(Serialize)]
struct ListedProblem<'a> {
    id: &'a ProblemId,
    title: &'a str,
    max_score: Points,
    tests: usize,
    time_limit_ms: u128,
    memory_limit_kib: u64,
    progress: Standing,
}

impl<'a> Listing<'a> {
    pub fn new(problems: &'a [Problem], progress: &Progress) -> Self {
        let listed = problems.iter().map(|problem| ListedProblem {
            id: &problem.id,
            title: &problem.title,
            progress: progress.of(&problem.id),
            max_score: problem.max_score(),
            tests: problem.tests.len(),
            time_limit_ms: problem.limits.time.as_millis(),
            memory_limit_kib: problem.limits.memory.0 / 1024,
        });
        Self { schema: 1, problems: listed.collect() }
    }

    pub fn draw(&self) -> String {
        let solved = self.problems.iter().filter(|problem| problem.progress.is_solved()).count();
        let next = self.problems.iter().find(|problem| !problem.progress.is_solved());
        let next = next.map(|problem| match problem.progress.verdict {
            None => format!(" Next: judge start {}", problem.id),
            Some(_) => format!(" Next: {}", problem.id),
        });
        let next = next.unwrap_or_default();
        let rows: Vec<_> = self.problems.iter().map(ListedProblem::row).collect();
        let rows = table(&rows, |column| column == 3);
        format!("{rows}\n{solved} of {} solved.{next}\n", self.problems.len())
    }
}

impl ListedProblem<'_> {
    fn row(&self) -> Vec<String> {
        let style = self.progress.verdict.map_or(FAINT, of_verdict);
        let state = match self.progress.verdict {
            None => "·".into(),
            Some(_) if self.progress.is_solved() => "✓".into(),
            Some(verdict) => verdict.to_string(),
        };
        let best = self.progress.best.map_or("–".into(), |best| best.to_string());
        vec![
            paint(style, state),
            paint(CODE, self.id),
            paint(PLAIN, one_line(self.title)),
            paint(style, format!("{best}/{}", self.max_score)),
        ]
    }
}

/// The first `shown` hints, with the newest standing out.
pub fn hints(all: &[String], shown: usize) -> String {
    let drawn = (1..).zip(&all[..shown]).map(|(number, hint)| {
        let style = if number == shown { CODE } else { FAINT };
        labelled(style, &format!("Hint {number} of {}", all.len()), hint)
    });
    drawn.collect::<Vec<_>>().join("\n")
}

pub fn statement(shown: &StudentStatement) -> String {
    let mut out = String::new();
    if shown.own_title().is_none() {
        out += &format!("{}\n\n", paint(STRONG.underline(), one_line(&shown.problem.title)));
    }
    out.extend(shown.statement.as_ref().map(|one| markdown::draw(&one.markdown) + "\n"));
    out += &format!("{}\n\n", paint(STRONG, "Limits"));
    out.extend(rules(shown).iter().map(|sentence| wrap("", sentence)));
    for (number, sample) in (1..).zip(&shown.samples) {
        for (name, part) in sample.parts() {
            let lines = text::shorten(&text::visible(&part.bytes), 100, 2000);
            out += &block(&format!("Sample {number} {name}"), &lines);
        }
    }
    if !shown.other_languages.is_empty() {
        let tags: Vec<_> = shown.other_languages.iter().map(ToString::to_string).collect();
        let note = format!("In other languages, with --language: {}", tags.join(", "));
        out += &format!("\n{}", wrap("", &paint(FAINT, note)));
    }
    out
}

/// The sentences under the heading "Limits".
pub(super) fn rules(shown: &StudentStatement) -> Vec<String> {
    let restrictions = shown.restrictions.sentences().into_iter().map(one_line);
    [limits(shown), super::demands::rules(shown), restrictions.collect()].concat()
}

/// Sentences on the limits, and on how an output is judged.
fn limits(shown: &StudentStatement) -> Vec<String> {
    let problem = shown.problem;
    let time = show_time(problem.limits.time);
    let memory = problem.limits.memory;
    let tests = count(problem.tests.len(), "test");
    let mut limits = format!("{time} of CPU time and {memory} of memory on each of {tests}.");
    let allowed = problem
        .languages_with_allowance
        .iter()
        .filter(|one| shown.restrictions.languages.allows(one));
    limits.extend(allowed.map(|one| allowance(problem, one)));
    let mut sentences = [vec![limits], problem.io.rules()].concat();
    if problem.graders.is_some() {
        sentences.push("A solution is only the starter's functions, with no main.".into());
    }
    let judging = match problem.groups[problem.usual_group()].comparison.mode {
        _ if problem.interactor.is_some() => {
            "This problem is interactive: flush each line that you print."
        }
        _ if problem.checker.is_some() => "More than one output may be right.",
        Mode::Tokens => return sentences,
        Mode::Lines => "Spaces count, except at the end of a line.",
        Mode::Exact => "Every space and line end counts.",
    };
    sentences.push(judging.into());
    sentences
}

/// A sentence, with a space before it, on how a language's limits differ from the problem's.
fn allowance(problem: &Problem, language: &Language) -> String {
    let time = show_time(problem.limits_for(language).time);
    let extra = language.allowance.extra_memory;
    let memory =
        if extra.0 > 0 { format!(", and {extra} more for its runtime") } else { String::new() };
    format!(" {} has {time}{memory}.", one_line(&language.name))
}
