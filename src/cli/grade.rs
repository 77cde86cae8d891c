//! `judge grade`.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use super::engine::Engine;
use super::{Status, console};
use crate::class::{self, Class};
use crate::error::{Doing, Error, Result};
use crate::judging::Suite;
use crate::problem::Workspace;
use crate::text::{count, one_line};
use crate::{files, report};

/// Grade a class
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge grade submissions                    submissions/<student>/<problem id>.<ext>
  judge grade week3 --problem z-array        one problem, whatever the files are called
  judge grade submissions --out marks -j 4")]
pub struct Grade {
    /// A folder with one folder for each student
    path: PathBuf,
    /// Where to write results.json and grades.csv
    #[arg(long, value_name = "DIR", default_value = "judge-results")]
    out: PathBuf,
    /// Grade this problem alone, taking each student's source whatever it is called
    #[arg(long, value_name = "ID")]
    problem: Option<String>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: Engine,
}

impl Grade {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let only = self
            .problem
            .as_ref()
            .map(|id| workspace.problem(id))
            .transpose()?
            .map(|problem| problem.id);
        let class = Class::survey(
            &self.path,
            &workspace.ids()?,
            only.as_ref(),
            &workspace.settings.languages,
        )?;
        let handed_in: Vec<_> =
            class.students.iter().flat_map(|student| student.submissions.keys()).collect();
        if handed_in.is_empty() {
            return Err(Error::input(format!("found no submissions in {}", self.path.display())).remedy(
                "lay them out as <student>/<problem id>.<ext>, or pass --problem ID to take files of any name",
            ));
        }
        let problems = workspace.load(BTreeSet::from_iter(handed_in.iter().copied()))?;
        let builder = self.engine.for_strangers(&workspace, &[&self.path, &self.out])?;
        // Better to learn now than after the grading.
        fs::create_dir_all(&self.out)
            .and_then(|()| tempfile::tempfile_in(&self.out))
            .writing(&self.out)
            .map_err(Error::on_input)?;

        let suites: Vec<_> =
            problems.into_iter().map(|problem| Suite::new(problem, &builder)).collect();
        let submissions = handed_in.len();
        let bar =
            console::progress(submissions, "grading {bar:30} {pos}/{len} submissions, {elapsed}");
        let results =
            class::grade(class, &suites, &builder.sandbox, self.engine.fresh, &|| bar.inc(1));
        bar.finish_and_clear();

        files::replace(&self.out.join("results.json"), |out| console::write_json(&results, out))?;
        files::replace(&self.out.join("grades.csv"), |out| report::csv::write(&results, out))?;
        if self.json {
            console::print_json(&results)?;
        } else {
            let graded = format!(
                "{} from {}",
                count(submissions, "submission"),
                count(results.students.len(), "student")
            );
            let out = one_line(self.out.display().to_string());
            console::print(&format!(
                "{}\nGraded {graded}; see grades.csv and results.json in {out}\n",
                report::marks::draw(&results)
            ))?;
        }
        Ok(if results.is_complete() { Status::Success } else { Status::Failed })
    }
}
