//! Judges the reference and the listed solutions, and files each under the verdict that the package will give it.

use std::collections::HashSet;
use std::path::Path;

use super::data::Layout;
use super::portable;
use super::programs::{source_of, write_source};
use crate::engine::{Engine, LoadedProblem, Request, Urgency};
use crate::formats::notes::Notes;
use crate::judging::Report;
use crate::problem::{Location, Points, Verdict};
use crate::support::error::{Error, Result};
use crate::support::workers;
use crate::toolchain::Source;

pub struct Written {
    pub count: usize,
    /// An accepted one.
    pub model: Source,
}

pub fn write(
    engine: &Engine,
    loaded: &LoadedProblem,
    layout: &Layout,
    out: &Path,
    notes: &mut Notes,
) -> Result<Written> {
    let suite = &loaded.suite();
    let problem = suite.problem;
    let mut all: Vec<(&Location, &[Verdict])> =
        problem.solutions.iter().map(|it| (&it.file, &it.expect[..])).collect();
    if problem.reference.exists() && all.iter().all(|(file, _)| **file != problem.reference) {
        all.insert(0, (&problem.reference, &[Verdict::Accepted]));
    }
    let judged = workers::map(suite.host.sandbox.threads(), &all, |(file, _)| {
        let source = source_of(suite, file)?;
        let judged = engine.judge(loaded, &source, &Request::new(Urgency::Batch))?;
        Result::<_>::Ok((judged.report, source))
    });
    let (mut model, mut taken) = (None, HashSet::new());
    for ((file, expect), judged) in all.into_iter().zip(judged) {
        let (report, source) = judged?;
        let advice = format!("`judge verify {}` says more", problem.id);
        if report.verdict == Verdict::JudgeError {
            return Err(Error::judge(report.message).remedy(advice));
        } else if !expect.contains(&report.verdict) {
            return Err(Error::input(format!(
                "{file} gets {}, which is not what it should",
                report.verdict
            ))
            .remedy(advice));
        }
        let Some(verdict) = folder_for(&report, layout) else {
            notes.push(format!(
                "{} is left out: the format has no folder for {}.",
                file.name(),
                report.verdict
            ));
            continue;
        };
        // No two submissions in a folder may share a name, whatever their extensions.
        let name = if source.files().len() == 1 {
            portable(source.main())
        } else {
            portable(&file.name())
        };
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let mut stem = stem.to_string();
        while !taken.insert((verdict, stem.clone())) {
            stem = format!("{stem}-{}", source.language.extensions[0].replace('+', "p"));
        }
        let path = out.join("submissions").join(verdict).join(&stem);
        match source.files().len() {
            1 => crate::support::files::write(
                &path.with_file_name(format!("{stem}.{extension}")),
                source.main_text(),
            )?,
            _ => write_source(&source, &path)?,
        }
        model = model.or((report.verdict == Verdict::Accepted).then_some(source));
    }
    let model = model.ok_or_else(|| {
        Error::input(format!("{} has no accepted solution, and a package needs one", problem.id))
            .remedy(format!("add {}, or list one under [[solutions]]", problem.reference))
    })?;
    Ok(Written { count: taken.len(), model })
}

fn folder_for(report: &Report, layout: &Layout) -> Option<&'static str> {
    let mut verdict = report.verdict;
    // With scores, the package accepts whatever earns something, and ignores the samples.
    if layout.is_scoring() && verdict != Verdict::Accepted {
        let secret = || layout.secret.iter().map(|&index| &report.groups[index]);
        if secret()
            .any(|group| group.verdict == Verdict::Accepted || group.score > Some(Points::ZERO))
        {
            return Some("partially_accepted");
        }
        verdict = secret()
            .next()
            .map(|group| group.verdict)
            .filter(|own| own.is_failure())
            .unwrap_or(verdict);
    }
    match verdict {
        Verdict::Accepted => Some("accepted"),
        Verdict::WrongAnswer => Some("wrong_answer"),
        Verdict::TimeLimit => Some("time_limit_exceeded"),
        Verdict::RuntimeError | Verdict::MemoryLimit => Some("run_time_error"),
        _ => None,
    }
}
