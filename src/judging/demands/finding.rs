//! Why a demand is not met.

use serde::{Deserialize, Serialize};

use crate::judging::crash::{Crash, SourceLine};
use crate::problem::Verdict;
use crate::toolchain::Source;

const MOST_LINES: usize = 3;

#[derive(Serialize, Deserialize)]
pub struct Finding {
    pub verdict: Verdict,
    /// The judge's own words, with nothing from a test or a run.
    pub message: String,
    /// An index into the problem's tests.
    pub test: Option<usize>,
    pub lines: Vec<Crash>,
    /// If not, the check could not be finished, and the program may have no such fault.
    pub is_certain: bool,
}

impl Finding {
    /// Keeps the first few different lines.
    pub fn fault(verdict: Verdict, message: &str, all: impl IntoIterator<Item = Crash>) -> Self {
        let mut lines: Vec<Crash> = Vec::new();
        for one in all {
            let is_new = !lines.iter().any(|told| told.file == one.file && told.line == one.line);
            if is_new && lines.len() < MOST_LINES {
                lines.push(one);
            }
        }
        Self { verdict, message: message.into(), test: None, lines, is_certain: true }
    }

    pub fn unchecked(verdict: Verdict, why: &str) -> Self {
        let message = format!("that could not be checked: {why}");
        Self { is_certain: false, ..Self::fault(verdict, &message, None) }
    }
}

/// The names and texts of the files that the student wrote.
pub fn students_files(source: &Source) -> impl Iterator<Item = (&String, &String)> {
    source.files().iter().filter(|(name, _)| !is_judges(name))
}

/// Whether a path is that of a file of the judge's own, such as a grader.
pub fn is_judges(path: &str) -> bool {
    path.split('/').any(|part| part.starts_with('.'))
}

/// The student's lines for which `is_at_fault` holds, once `prepare` has blanked parts of the text.
pub fn lines_where(
    source: &Source,
    prepare: impl Fn(&str) -> String,
    is_at_fault: impl Fn(&str) -> bool,
    cause: &str,
) -> Vec<Crash> {
    let mut found = Vec::new();
    for (file, text) in students_files(source) {
        let text = prepare(text);
        let at_fault = (1..).zip(text.lines()).filter(|(_, line)| is_at_fault(line));
        let lines = at_fault.take(MOST_LINES).map(|(number, _)| SourceLine { file, number });
        found.extend(lines.filter_map(|line| line.at_fault(source, cause)));
    }
    found
}
