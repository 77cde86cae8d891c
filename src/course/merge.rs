//! Joins the results of a class's shards, after checking that they make up one whole run.

use std::path::{Path, PathBuf};

use super::results::Machine;
use super::shard::Part;
use super::{Results, Sources};
use crate::support::error::{Error, Result};
use crate::support::text;

/// What `judge grade --shard` wrote to one folder.
struct GradedShard {
    part: Part,
    results: Results,
    sources: Sources,
}

/// There must be at least one folder.
pub fn merge(folders: &[PathBuf]) -> Result<(Results, Sources)> {
    let first_folder = &folders[0];
    let mut merged = GradedShard::read(first_folder)?;
    let mut seen = vec![merged.part.shard.index];
    for folder in &folders[1..] {
        let other = GradedShard::read(folder)?;
        let name = folder.display();
        if let Some(mismatch) = merged.mismatch(&other) {
            return Err(Error::input(format!("{name} {mismatch} {}", first_folder.display()))
                .remedy(
                    "grade every shard again, from one workspace, one download and one roster",
                ));
        }
        let index = other.part.shard.index;
        if seen.contains(&index) {
            return Err(Error::input(format!("{name} is shard {index} a second time"))
                .remedy("name each shard once"));
        }
        seen.push(index);
        merged.absorb(other);
    }
    check_none_missing(&seen, merged.part.shard.count)?;

    let GradedShard { mut results, sources, .. } = merged;
    results.students.sort_by(|a, b| text::natural(&a.id, &b.id));
    results.shard = None;
    results.changes.clear();
    Ok((results, sources))
}

/// Whether any two of the machines that made the results could judge differently.
pub fn machines_differ(results: &Results) -> bool {
    let machines = &results.made_with;
    machines.iter().any(|a| machines.iter().any(|b| differ(a, b)))
}

/// A shard only names the compilers that it used, so using fewer is no difference.
fn differ(a: &Machine, b: &Machine) -> bool {
    let compilers_differ = a.compilers.iter().any(|(language, compiler)| {
        b.compilers.get(language).is_some_and(|other| other != compiler)
    });
    compilers_differ || a.judge != b.judge || a.sandbox != b.sandbox
}

fn check_none_missing(seen: &[usize], count: usize) -> Result<()> {
    let missing = (1..=count).filter(|index| !seen.contains(index));
    let missing: Vec<_> = missing.map(|index| format!("{index}/{count}")).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let missing = text::shorten(&missing.join(", "), 1, 200);
    Err(Error::input(format!("shards are missing: {}", missing.trim_end()))
        .remedy("grade them, and name their folders too"))
}

impl GradedShard {
    fn read(folder: &Path) -> Result<Self> {
        let results = Results::read(&folder.join("results.json")).map_err(Error::on_input)?;
        let Some(part) = results.shard else {
            return Err(Error::input(format!("{} is not a shard", folder.display()))
                .remedy("merge the folders that `judge grade --shard` wrote"));
        };
        let sources = Sources::read(&folder.join("sources.json")).map_err(Error::on_input)?;
        Ok(Self { part, results, sources })
    }

    /// Why `other` is not a part of the same run, as the words that go between the two folders'
    /// names in the error.
    fn mismatch(&self, other: &Self) -> Option<String> {
        if other.part.shard.count != self.part.shard.count {
            return Some("is one of another number of shards than".into());
        }
        if other.results.assignment != self.results.assignment {
            return Some("was graded under different terms of an assignment from".into());
        }
        if other.results.problems != self.results.problems {
            let mut pairs = self.results.problems.iter().zip(&other.results.problems);
            let changed = pairs.find(|(ours, theirs)| ours != theirs);
            let which = changed.map(|(ours, _)| format!(" ({})", ours.id)).unwrap_or_default();
            return Some(format!("was graded with different problems{which} from"));
        }
        let what = match self.results.assignment {
            Some(_) => "submissions or times",
            None => "submissions",
        };
        (other.part.class != self.part.class).then(|| format!("is of different {what} from"))
    }

    fn absorb(&mut self, other: Self) {
        self.results.students.extend(other.results.students);
        self.results.add_unmatched(other.results.unmatched);
        for machine in other.results.made_with {
            if !self.results.made_with.contains(&machine) {
                self.results.made_with.push(machine);
            }
        }
        self.sources.absorb(other.sources);
    }
}
