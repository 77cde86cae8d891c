//! Judges the reference and the listed solutions, and writes each to the folder of the verdict that
//! the package will give it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::layout::Layout;
use super::programs::{portable_source, write_source};
use crate::engine::{Engine, LoadedProblem, Request, Urgency};
use crate::formats::names::to_portable;
use crate::formats::notes::Notes;
use crate::judging::Report;
use crate::problem::{Location, Points, Problem, Verdict};
use crate::support::error::{Error, Result};
use crate::support::{files, workers};
use crate::toolchain::Source;

pub struct WrittenSolutions {
    pub count: usize,
    /// The first of them that is accepted.
    pub accepted: Source,
}

/// The package's `submissions/`.
struct SubmissionsFolder {
    path: PathBuf,
    /// The verdict's folder and the name, without an extension, of each submission so far.
    taken: HashSet<(&'static str, String)>,
}

pub fn write(
    engine: &Engine,
    loaded: &LoadedProblem,
    layout: &Layout,
    out: &Path,
    notes: &mut Notes,
) -> Result<WrittenSolutions> {
    let suite = &loaded.suite();
    let problem = suite.problem;
    let solutions = solutions_of(problem);
    let results = workers::map(suite.host.sandbox.threads(), &solutions, |(file, _)| {
        let source = portable_source(suite, file)?;
        let judged = engine.judge(loaded, &source, &Request::new(Urgency::Batch))?;
        Result::<_>::Ok((source, judged.report))
    });

    let mut folder = SubmissionsFolder { path: out.join("submissions"), taken: HashSet::new() };
    let mut accepted = None;
    for ((file, expect), result) in solutions.into_iter().zip(results) {
        let (source, report) = result?;
        check_verdict(problem, file, expect, &report)?;
        let verdict = report.verdict;
        match verdict_folder(&report, layout) {
            Some(verdict_folder) => folder.add(verdict_folder, file, &source)?,
            None => notes.push(format!(
                "{} is left out: the format has no folder for {verdict}.",
                file.name()
            )),
        }
        if verdict == Verdict::Accepted {
            accepted.get_or_insert(source);
        }
    }
    let accepted = accepted.ok_or_else(|| {
        Error::input(format!("{} has no accepted solution, and a package needs one", problem.id))
            .remedy(format!("add {}, or list one under [[solutions]]", problem.reference))
    })?;
    Ok(WrittenSolutions { count: folder.taken.len(), accepted })
}

/// The reference and the listed solutions, each with the verdicts that it may get.
fn solutions_of(problem: &Problem) -> Vec<(&Location, &[Verdict])> {
    let listed = problem.solutions.iter().map(|solution| (&solution.file, &solution.expect[..]));
    let mut solutions: Vec<_> = listed.collect();
    let reference = &problem.reference;
    if reference.exists() && solutions.iter().all(|(file, _)| *file != reference) {
        solutions.insert(0, (reference, &[Verdict::Accepted]));
    }
    solutions
}

fn check_verdict(
    problem: &Problem,
    file: &Location,
    expect: &[Verdict],
    report: &Report,
) -> Result<()> {
    let error = match report.verdict {
        Verdict::JudgeError => Error::judge(&report.message),
        verdict if expect.contains(&verdict) => return Ok(()),
        verdict => Error::input(format!("{file} gets {verdict}, which is not what it should")),
    };
    Err(error.remedy(format!("`judge verify {}` says more", problem.id)))
}

/// The folder in `submissions/` for a solution with this report, if the format has one.
fn verdict_folder(report: &Report, layout: &Layout) -> Option<&'static str> {
    let mut verdict = report.verdict;
    // A scoring package accepts whatever earns something, and ignores the samples.
    if layout.is_scoring && verdict != Verdict::Accepted {
        let secret: Vec<_> =
            layout.secret_groups.iter().map(|&index| &report.groups[index]).collect();
        let earns_something = secret
            .iter()
            .any(|group| group.verdict == Verdict::Accepted || group.score > Some(Points::ZERO));
        if earns_something {
            return Some("partially_accepted");
        }
        if let Some(first) = secret.first().filter(|first| first.verdict.is_failure()) {
            verdict = first.verdict;
        }
    }
    match verdict {
        Verdict::Accepted => Some("accepted"),
        Verdict::WrongAnswer => Some("wrong_answer"),
        Verdict::TimeLimit => Some("time_limit_exceeded"),
        Verdict::RuntimeError | Verdict::MemoryLimit => Some("run_time_error"),
        _ => None,
    }
}

impl SubmissionsFolder {
    /// Writes the solution that was read from `file`: as one file if it has one, else as a folder.
    fn add(&mut self, verdict: &'static str, file: &Location, source: &Source) -> Result<()> {
        let is_one_file = source.files().len() == 1;
        let name = if is_one_file { to_portable(source.main()) } else { to_portable(&file.name()) };
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        // No two submissions in a folder may share a name, whatever their extensions.
        let mut stem = stem.to_string();
        while !self.taken.insert((verdict, stem.clone())) {
            stem = format!("{stem}-{}", source.language.extensions[0].replace('+', "p"));
        }
        let folder = self.path.join(verdict);
        if is_one_file {
            files::write(&folder.join(format!("{stem}.{extension}")), source.main_text())
        } else {
            write_source(source, &folder.join(stem))
        }
    }
}
