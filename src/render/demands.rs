//! Words on the groups' demands, for a statement and for a report.

use crate::engine::StudentStatement;
use crate::judging::{DemandReport, Report, can_check};
use crate::problem::{Demand, Verdict};
use crate::support::text::{Syntax, one_line};

/// Sentences to follow a statement's limits.
pub fn rules(StudentStatement { problem, languages, .. }: &StudentStatement) -> Vec<String> {
    let mut rules = Vec::new();
    for group in problem.groups.iter().filter(|group| !group.demands.is_empty()) {
        let demands: Vec<_> = group.demands.iter().map(|demand| demand.in_words()).collect();
        let (name, points) = (one_line(&group.name), group.points);
        rules.push(format!("Group {name}, worth {points}, demands {}.", demands.join(" and ")));
    }
    let is_demanded = |demand| problem.demands().any(|(_, other)| other == demand);
    let has_rust = languages.iter().any(|language| language.syntax() == Syntax::Rust);
    if is_demanded(Demand::UndefinedBehaviour) && has_rust {
        rules.push("In Rust, no undefined behaviour means no use of \"unsafe\".".into());
    }
    let is_heard =
        |language: &&_| is_demanded(Demand::Warning) && can_check(Demand::Warning, language);
    for language in languages.iter().map(AsRef::as_ref).filter(is_heard) {
        let file = format!("main.{}", language.extensions[0]);
        let command = language.warnings_command(&file, problem.graders.is_none());
        rules.push(one_line(format!("The warnings in {} are those of: {command}", language.name)));
    }
    rules
}

/// A sentence for each demand that is not met.
pub fn failures(report: &Report) -> Vec<String> {
    let has_failed =
        |one: &&DemandReport| one.verdict.is_failure() && one.verdict != Verdict::JudgeError;
    report.demands.iter().filter(has_failed).map(DemandReport::sentence).collect()
}

/// How many of a group's demands are met. `None` if it has none.
pub fn tally(report: &Report, group: &str) -> Option<String> {
    let demands: Vec<_> = report.demands.iter().filter(|one| one.group == group).collect();
    let met = demands.iter().filter(|one| one.verdict == Verdict::Accepted).count();
    Some(match demands.first()?.verdict {
        Verdict::Skipped => "not checked".into(),
        _ => format!("{met}/{} demands met", demands.len()),
    })
}
