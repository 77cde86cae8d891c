//! `judge term`: joins the results of several assignments into one sheet.

use std::path::PathBuf;

use super::{Status, console};
use crate::course::term::{self, TermRow};
use crate::render;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text::one_line;

/// Join the results of several assignments into a term's sheet
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge term marks/week1 marks/week2 --out term.csv")]
pub struct Term {
    /// The folders that `judge grade` wrote, or their results.json files
    #[arg(value_name = "DIR", required = true)]
    results: Vec<PathBuf>,
    /// Also write the sheet as CSV
    #[arg(long, value_name = "FILE.csv")]
    out: Option<PathBuf>,
    /// Print the sheet as JSON
    #[arg(long)]
    json: bool,
}

impl Term {
    pub fn run(self) -> Result<Status> {
        let sheet = term::Term::join(&self.results)?;
        let mut warnings = sheet.warnings.clone();
        let mut closing = String::new();
        if let Some(out) = &self.out {
            let mut bytes = Vec::new();
            render::term::write_csv(&sheet, &mut bytes).writing(out)?;
            if let Some(aside) = term::save_sheet(out, &bytes).map_err(Error::on_input)? {
                warnings.push(format!(
                    "{} was not as the judge wrote it, so it is kept as {}.",
                    out.display(),
                    aside.display()
                ));
            }
            closing = format!("The sheet is in {}.\n", one_line(out.display().to_string()));
        }
        if self.json {
            console::print_json(&sheet)?;
            console::tell(&render::term::remedies(&sheet));
        } else {
            console::print(&(render::term::draw(&sheet) + &closing))?;
        }
        for warning in &warnings {
            console::warn(warning);
        }
        let has_judge_error = sheet.students.iter().any(TermRow::has_judge_error);
        Ok(if has_judge_error { Status::Failed } else { Status::Success })
    }
}
