//! What `grade` and `merge` do with the marks once they have them.

use std::path::PathBuf;

use encoding_rs::Encoding;

use super::{Status, console};
use crate::course::marking::AdjustmentKind;
use crate::course::{
    Filled, Gradebook, GradebookOptions, Results, ResultsFolder, Sources, Student,
};
use crate::intake::FEEDBACK_ZIP;
use crate::problem::ProblemId;
use crate::render;
use crate::render::feedback_zip;
use crate::render::pages::Pages;
use crate::support::document::{default_unless_too_new, write_json};
use crate::support::error::{Error, Result};
use crate::support::{files, text};

pub const SHARDS_NEED_TIMES: &str = "`judge merge` cannot add times to marks that are made; \
    grade each shard again with --roster and the worksheet.";

#[derive(clap::Args)]
pub struct Outputs {
    /// Where to write the results
    #[arg(long, value_name = "DIR", default_value = "judge-results")]
    pub out: PathBuf,
    /// Fill in a copy of this Moodle grading worksheet or Canvas gradebook
    #[arg(long, value_name = "FILE.csv")]
    pub gradebook: Option<PathBuf>,
    /// The gradebook's column to fill, where it has several
    #[arg(long, value_name = "TITLE", requires = "gradebook")]
    column: Option<String>,
    /// What a full mark is worth in the gradebook [default: the sheet's maximum]
    #[arg(long, value_name = "POINTS", requires = "gradebook", value_parser = parse_points)]
    out_of: Option<f64>,
    /// The code page of CSV files and names in zips that are not Unicode [default: a guess]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    pub json: bool,
}

/// Takes any standard label, and also `cp874` and the like for `windows-874`.
fn parse_encoding(name: &str) -> Result<&'static Encoding, String> {
    let by_label = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let as_code_page = || by_label(&format!("windows-{}", name.strip_prefix("cp")?));
    let known = by_label(name).or_else(as_code_page);
    known.ok_or_else(|| "use a name such as windows-874, windows-1258, big5 or gbk".into())
}

fn parse_points(written: &str) -> Result<f64, String> {
    let points = written.parse().ok().filter(|points| (0.01..=1e9).contains(points));
    points.ok_or_else(|| "use a number above 0, such as 10 or 12.5".into())
}

impl Outputs {
    /// Reads the `--gradebook`, and warns of what is doubtful in it before any grading is done.
    pub fn read_gradebook(&self) -> Result<Option<Gradebook>> {
        let Some(path) = &self.gradebook else { return Ok(None) };
        let options = GradebookOptions {
            column: self.column.as_deref(),
            out_of: self.out_of,
            code_page: self.encoding,
        };
        let gradebook = Gradebook::read(path, &options)?;
        for warning in gradebook.warnings() {
            console::warn(warning);
        }
        Ok(Some(gradebook))
    }

    /// Fails now, rather than after the grading, if the results could not be written.
    pub fn check(&self) -> Result<()> {
        let _results_folder = ResultsFolder::open(&self.out)?;
        self.earlier_results().map(drop)
    }

    /// Writes the results folder and the JUnit file, and prints the marks.
    pub fn publish(
        &self,
        mut results: Results,
        sources: &Sources,
        gradebook: Option<Gradebook>,
    ) -> Result<Status> {
        results.similarity = sources.compare();
        let mut results_folder = ResultsFolder::open(&self.out)?;
        let earlier = self.results_to_compare(&results)?;
        if let Some(earlier) = &earlier {
            results.note_changes(&earlier.marks());
        }
        let filled = gradebook.map(|gradebook| fill(&gradebook, &mut results));

        let pages = Pages::new(&results, sources)?;
        for (name, student) in pages.feedback_files() {
            results_folder.draft(name, false, |out| pages.feedback(student, out))?;
        }
        let mut summary = filled.as_ref().map(render::marks::gradebook).unwrap_or_default();
        if feedback_zip::is_wanted(&results) && results.shard.is_none() {
            results_folder.draft(FEEDBACK_ZIP, false, |out| feedback_zip::write(&pages, out))?;
            summary += &feedback_zip::summary(&results);
        }
        results_folder.draft("index.html", false, |out| pages.index(out))?;
        results_folder
            .draft("sources.json", results.shard.is_some(), |out| write_json(sources, out))?;
        if let Some(filled) = &filled {
            results_folder.draft("gradebook.csv", true, |out| out.write_all(&filled.bytes))?;
        }
        results_folder.draft("grades.csv", true, |out| render::csv::write(&results, out))?;
        results_folder.draft("results.json", true, |out| write_json(&results, out))?;
        self.commit(results_folder)?;
        if let Some(file) = &self.junit {
            files::replace(file, |out| render::junit::of_class(&results, out))
                .map_err(Error::on_input)?;
        }

        if self.json {
            console::tell(&summary);
            console::print_json(&results)?;
        } else {
            let table = render::marks::draw(&results, earlier.is_some());
            let closing = render::marks::closing(&results, &self.out);
            console::print(&format!("{table}{summary}{closing}"))?;
        }
        // The gradebook's warnings come last, so that a long table does not scroll them away.
        for warning in filled.iter().flat_map(|filled| &filled.warnings) {
            console::warn(warning);
        }
        Ok(if results.is_complete() { Status::Success } else { Status::Failed })
    }

    /// Puts the drafts in place, and warns of earlier files that this moved aside or removed.
    fn commit(&self, results_folder: ResultsFolder) -> Result<()> {
        let sheet = self.out.join("gradebook.csv");
        let had_sheet = sheet.exists();
        for [from, to] in results_folder.commit()? {
            console::warn(&format!(
                "{} was not as the judge wrote it, so it is kept as {}.",
                from.display(),
                to.display()
            ));
        }
        if had_sheet && !sheet.exists() {
            console::warn(&format!(
                "{} held the last run's marks, and is gone; --gradebook fills it in again.",
                sheet.display()
            ));
        }
        Ok(())
    }

    /// The last run's results, if these are a regrade of them. Those of another assignment are
    /// kept under its name, since `judge term` needs them.
    fn results_to_compare(&self, results: &Results) -> Result<Option<Results>> {
        let earlier = self.earlier_results()?;
        let assignments = earlier.as_ref().and_then(|earlier| earlier.assignment.as_ref());
        let assignments = assignments.zip(results.assignment.as_ref());
        let other = assignments.filter(|(old, new)| old.id != new.id);
        let Some(id) = other.and_then(|(old, _)| ProblemId::new(&old.id)) else {
            return Ok(earlier);
        };
        let kept = self.out.join(format!("results-{id}.json"));
        files::replace(&kept, |out| write_json(&earlier, out))?;
        console::warn(&format!(
            "{} held the marks of {id}, which are now only in {}. \
             Give each assignment a folder of its own with --out.",
            self.out.display(),
            kept.display()
        ));
        Ok(None)
    }

    /// A `results.json` that cannot be read as results gives none; it will be moved aside.
    fn earlier_results(&self) -> Result<Option<Results>> {
        let path = self.out.join("results.json");
        let earlier = path.exists().then(|| Results::read(&path));
        earlier.transpose().or_else(default_unless_too_new)
    }
}

/// Under a deadline, lateness follows the marks. So a worksheet that only `merge` was given cannot
/// make a student late; where it would, the instructor is told.
fn fill(gradebook: &Gradebook, results: &mut Results) -> Filled {
    let late_by_marks: Vec<_> = results.students.iter().map(|student| student.late).collect();
    let mut filled = gradebook.fill(results);
    if results.assignment.as_ref().is_none_or(|assignment| assignment.due.is_none()) {
        return filled;
    }
    let mut unpenalised = Vec::new();
    for (student, late) in results.students.iter_mut().zip(late_by_marks) {
        if student.late && !late && !is_excused(student) {
            unpenalised.push(student.label());
        }
        student.late = late;
    }
    if let Some(first) = unpenalised.first() {
        let students = text::count(unpenalised.len(), "student");
        filled.warnings.push(format!(
            "no penalty was taken from {students} whom the worksheet calls late, such as {first}. \
             {SHARDS_NEED_TIMES}"
        ));
    }
    filled
}

/// Whether each of their marks rests on an exact time, an extension or the instructor's own word.
fn is_excused(student: &Student) -> bool {
    student.marks.values().all(|mark| {
        let is_extended =
            mark.adjustments.iter().any(|step| step.kind == AdjustmentKind::Extension);
        let is_timed = mark.attempts.iter().all(|attempt| attempt.submitted.is_some());
        is_extended || is_timed || mark.is_by_hand()
    })
}
