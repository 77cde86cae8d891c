//! `feedback.zip`: the feedback pages, under the names by which Moodle hands them to students.

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::pages::Pages;
use super::style::list;
use crate::course::Results;
use crate::intake::FEEDBACK_ZIP;

/// Whether any of the work came from a Moodle download.
pub fn is_wanted(results: &Results) -> bool {
    results.students.iter().any(|student| student.moodle_id.is_some())
}

pub fn write(pages: &Pages, out: &mut dyn Write) -> io::Result<()> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (_, student) in pages.feedback_files() {
        let Some(id) = &student.moodle_id else { continue };
        // Moodle takes what follows the first `_` for the id, so a real name could mislead it.
        let name = format!("x_{id}_assignsubmission_file/feedback.html");
        zip.start_file(name, SimpleFileOptions::default())?;
        pages.feedback(student, &mut zip)?;
    }
    out.write_all(zip.finish()?.get_ref())
}

/// Says that the zip is there, and whose work it has no page for.
pub fn summary(results: &Results) -> String {
    let with_work = results.students.iter().filter(|student| student.has_work());
    let without_id = with_work.filter(|student| student.moodle_id.is_none());
    let left_out: Vec<_> = without_id.map(|student| student.label()).collect();
    let title = "Not in it, as Moodle's download gave no id of their own";
    let action = "Upload multiple feedback files in a zip";
    let left_out = list(title, &left_out, usize::MAX);
    format!("\n{FEEDBACK_ZIP} has the feedback pages, for Moodle's \"{action}\".\n{left_out}")
}
