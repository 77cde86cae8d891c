//! Shards of a class, and joining them again.

use std::path::PathBuf;

use super::{Results, Sources};
use crate::support::error::{Error, Result};
use crate::support::text;

/// There must be at least one folder.
pub fn merge(folders: &[PathBuf]) -> Result<(Results, Sources)> {
    let read = |folder: &PathBuf| {
        let results = Results::read(&folder.join("results.json")).map_err(Error::on_input)?;
        let whole = || {
            Error::input(format!("{} is not a shard", folder.display()))
                .remedy("merge the folders that `judge grade --shard` wrote")
        };
        let part = results.shard.ok_or_else(whole)?;
        Ok((part, results, Sources::read(&folder.join("sources.json")).map_err(Error::on_input)?))
    };
    let (first, mut results, mut sources) = read(&folders[0])?;
    let mut seen = vec![first.shard.index];
    for folder in &folders[1..] {
        let (part, other, other_sources) = read(folder)?;
        let changed = results
            .problems
            .iter()
            .zip(&other.problems)
            .find(|(a, b)| a != b)
            .map(|(problem, _)| &problem.id);
        let fault = match () {
            () if part.shard.count != first.shard.count => {
                Some("is one of another number of shards than".to_string())
            }
            () if results.problems != other.problems => Some(format!(
                "was graded with different problems{} from",
                changed.map(|id| format!(" ({id})")).unwrap_or_default()
            )),
            () if part.class != first.class => Some("is of different submissions from".into()),
            () => None,
        };
        if let Some(fault) = fault {
            return Err(Error::input(format!(
                "{} {fault} {}",
                folder.display(),
                folders[0].display()
            ))
            .remedy("grade every shard again, from one workspace and one download"));
        }
        if seen.contains(&part.shard.index) {
            return Err(Error::input(format!(
                "{} is shard {} a second time",
                folder.display(),
                part.shard.index
            ))
            .remedy("name each shard once"));
        }
        seen.push(part.shard.index);
        results.students.extend(other.students);
        results.add_unmatched(other.unmatched);
        for machine in other.made_with {
            if !results.made_with.contains(&machine) {
                results.made_with.push(machine);
            }
        }
        sources.absorb(other_sources);
    }
    let count = first.shard.count;
    let missing: Vec<_> = (1..=count)
        .filter(|index| !seen.contains(index))
        .map(|index| format!("{index}/{count}"))
        .collect();
    if !missing.is_empty() {
        let missing = text::shorten(&missing.join(", "), 1, 200);
        return Err(Error::input(format!("shards are missing: {}", missing.trim_end()))
            .remedy("grade them, and name their folders too"));
    }
    results.students.sort_by(|a, b| text::natural(&a.id, &b.id));
    (results.shard, results.changes) = (None, Vec::new());
    Ok((results, sources))
}

/// A shard only names the compilers that it used, so using fewer is no difference.
pub fn machines_differ(results: &Results) -> bool {
    let machines = &results.made_with;
    machines.iter().any(|a| {
        machines.iter().any(|b| {
            let clash = a
                .compilers
                .iter()
                .any(|(language, own)| b.compilers.get(language).is_some_and(|other| other != own));
            clash || a.judge != b.judge || a.sandbox != b.sandbox
        })
    })
}
