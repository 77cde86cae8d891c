//! `judge merge`: joins the results of shards, and hands the marks to `publish`.

use std::path::PathBuf;

use super::publish::{Outputs, SHARDS_NEED_TIMES};
use super::{Status, console};
use crate::course;
use crate::course::marking::DoubtKind;
use crate::support::error::{Error, Result};

/// Join the shards of a class into one set of results
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  judge merge shard-1 shard-2 --out marks --gradebook worksheet.csv"
)]
pub struct Merge {
    /// The folders that `judge grade --shard` wrote
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Merge {
    pub fn run(self) -> Result<Status> {
        let out = self.outputs.out.canonicalize().ok();
        if self.shards.iter().any(|shard| out.is_some() && shard.canonicalize().ok() == out) {
            let cause = format!("{} is one of the shards", self.outputs.out.display());
            return Err(Error::input(cause).remedy("give another folder with --out"));
        }
        let gradebook = self.outputs.read_gradebook()?;
        let (results, sources) = course::merge(&self.shards)?;
        if course::machines_differ(&results) {
            console::warn(
                "the shards were not all graded with the same judge, sandbox and compilers; \
                 see made_with in results.json.",
            );
        }
        let marks = results.students.iter().flat_map(|student| student.marks.values());
        let mut doubts = marks.flat_map(|mark| &mark.doubts);
        if gradebook.is_some() && doubts.any(|doubt| doubt.kind == DoubtKind::UnknownTime) {
            console::warn(&format!("some marks lack the time of the work. {SHARDS_NEED_TIMES}"));
        }
        if gradebook.is_some() && !results.problems_named {
            let handed_in = results.students.iter().map(|student| {
                let ids = results.problems.iter().map(|problem| &problem.id);
                ids.filter(|id| !student.missing.contains(id)).collect()
            });
            course::check_columns(handed_in)?;
        }
        self.outputs.publish(results, &sources, gradebook)
    }
}
