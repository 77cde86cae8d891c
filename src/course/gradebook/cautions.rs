//! The rows that got a mark, and that the instructor should check before uploading the sheet.

use crate::course::Student;
use crate::course::marking::DoubtKind;
use crate::course::matching::first_few;

/// Each list has the rows' descriptions.
#[derive(Default)]
pub struct Cautions {
    drafts: Vec<String>,
    unknown_times: Vec<String>,
    judge_errors: Vec<String>,
    outdated_summaries: Vec<String>,
}

impl Cautions {
    pub fn note_mark(&mut self, row: &str, student: &Student) {
        let has_doubt = |kind: DoubtKind| {
            student.marks.values().flat_map(|mark| &mark.doubts).any(|doubt| doubt.kind == kind)
        };
        if student.draft {
            self.drafts.push(row.into());
        }
        if has_doubt(DoubtKind::UnknownTime) {
            self.unknown_times.push(row.into());
        }
        if has_doubt(DoubtKind::JudgeError) {
            self.judge_errors.push(row.into());
        }
    }

    pub fn note_outdated_summary(&mut self, row: &str) {
        self.outdated_summaries.push(row.into());
    }

    pub fn into_warnings(self) -> Vec<String> {
        let warnings = [
            ("marks were given for drafts, never submitted", self.drafts),
            (
                "marks were written with no late penalty, as the time of the work is not known \
                 well enough. Settle these before you upload the sheet",
                self.unknown_times,
            ),
            ("marks were written although the judge failed on another attempt", self.judge_errors),
            (
                "comments with a person's words were left, and still give the earlier marks",
                self.outdated_summaries,
            ),
        ];
        let given = warnings.into_iter().filter(|(_, rows)| !rows.is_empty());
        given.map(|(warning, rows)| format!("{warning}: {}.", first_few(rows))).collect()
    }
}
