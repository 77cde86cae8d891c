//! One program of a student's, with the sets of files to try until one compiles.

use std::collections::HashSet;

use crate::engine::FullReport;
use crate::judging::Report;
use crate::problem::Verdict;
use crate::support::error::{Blame, Result};
use crate::toolchain::project::{Attempt, FileId};
use crate::toolchain::{COMPILER_TIMED_OUT, Graders, Source};

/// What linkers say when they are given too few sources, or too many.
const LINK_ERRORS: [&str; 4] =
    ["undefined reference", "undefined symbol", "multiple definition", "duplicate symbol"];

/// A guess that no choice of file settles.
pub(super) const SHARED_ID: &str =
    "Files with different names share this id, so they may be two students'.";

pub struct Submission {
    /// The path of its entry point, as it was handed in.
    pub shown: String,
    /// Likeliest first. There is at least one.
    attempts: Vec<Attempt>,
    /// Choices that leave no doubt.
    pub(super) notes: Vec<String>,
    /// Choices that need a look unless the program earns full marks, which no other could beat.
    pub(super) doubts: Vec<String>,
    /// Choices that need a look whatever the mark.
    pub guesses: Vec<String>,
    /// How many other programs there were for the same problem.
    pub(super) passed_over: usize,
    pub(super) is_pasted: bool,
    /// Whether the instructor named its entry point.
    pub(super) is_chosen: bool,
}

impl Submission {
    pub(super) fn new(attempts: Vec<Attempt>) -> Self {
        Self {
            shown: attempts[0].files[0].file.shown.clone(),
            attempts,
            notes: Vec::new(),
            doubts: Vec::new(),
            guesses: Vec::new(),
            passed_over: 0,
            is_pasted: false,
            is_chosen: false,
        }
    }

    /// Takes the student's copies of the graders' files out of every set.
    pub(super) fn leave_out_copies(&mut self, graders: &Graders) {
        let originals = graders.files();
        for copy in self.attempts[0].files[1..].iter().filter(|it| it.file.is_copy_from(graders)) {
            let is_edited =
                |text: &String| !text.split_whitespace().eq(copy.file.text().split_whitespace());
            if originals.get(&copy.file.name).is_some_and(is_edited) {
                let name = &copy.file.name;
                self.notes.push(format!("It was built with the grader's {name}, not the copy."));
            }
        }
        let mut seen = HashSet::new();
        self.attempts.retain_mut(|attempt| {
            let entry = attempt.files[0].id;
            attempt.files.retain(|one| one.id == entry || !one.file.is_copy_from(graders));
            let ids: Vec<_> = attempt.files.iter().map(|one| one.id).collect();
            seen.insert((attempt.language.id.clone(), ids))
        });
    }

    /// The likeliest set of files.
    pub fn read(&self) -> Result<Source> {
        self.attempts[0].read(&self.shown)
    }

    /// Fails, with the likeliest set's error, if no set of files can be read.
    pub fn check_readable(&self) -> Result<()> {
        let is_readable = |attempt: &Attempt| attempt.read(&self.shown).is_ok();
        match self.read() {
            Err(error) if !self.attempts[1..].iter().any(is_readable) => Err(error),
            _ => Ok(()),
        }
    }

    /// Every set of files that can be read.
    pub fn read_all(&self) -> Vec<Source> {
        self.attempts.iter().filter_map(|attempt| attempt.read(&self.shown).ok()).collect()
    }

    /// The set of files that [`Self::judge`] gave this report for.
    pub fn source_of(&self, report: &Report) -> Result<Source> {
        let was_judged = |attempt: &&Attempt| {
            attempt.language.id == report.language
                && attempt.files.iter().map(|one| &one.file.shown).eq(&report.files)
        };
        self.attempts.iter().find(was_judged).unwrap_or(&self.attempts[0]).read(&self.shown)
    }

    /// The files of the likeliest set, as they were handed in.
    pub fn usual_files(&self) -> impl Iterator<Item = &String> {
        self.attempts[0].files.iter().map(|one| &one.file.shown)
    }

    /// Judges each set of files until one compiles. If none does, the first one's outcome stands.
    pub fn judge(
        &self,
        judge: impl Fn(&Source) -> Result<FullReport>,
    ) -> Result<(FullReport, Source)> {
        let judge_attempt = |attempt: &Attempt| {
            let source = attempt.read(&self.shown)?;
            Ok((judge(&source)?, source))
        };
        let is_rejected = |outcome: &Result<(FullReport, Source)>| match outcome {
            Ok((report, _)) => report.verdict == Verdict::CompileError,
            Err(error) => error.blame == Blame::Input,
        };
        let mut judged = (&self.attempts[0], judge_attempt(&self.attempts[0]));
        // Each further set of files could keep a worker for as long again.
        let timed_out = (judged.1.as_ref())
            .is_ok_and(|(report, _)| report.compile.message.starts_with(COMPILER_TIMED_OUT));
        if is_rejected(&judged.1) && !timed_out {
            let mut others = self.attempts[1..].iter().map(|other| (other, judge_attempt(other)));
            judged = others.find(|(_, outcome)| !is_rejected(outcome)).unwrap_or(judged);
        }
        let (attempt, (mut report, source)) = (judged.0, judged.1?);
        self.describe(attempt, &mut report);
        Ok((report, source))
    }

    /// Completes the report of a submission that could not even be read.
    pub fn describe_unread(&self, report: &mut Report) {
        self.describe(&self.attempts[0], report);
    }

    /// Whether a reason for a look would go if the instructor chose this very program.
    pub fn is_about_choice(&self, reason: &str) -> bool {
        reason != SHARED_ID && self.guesses.iter().chain(&self.doubts).any(|own| own == reason)
    }

    pub(super) fn usually_has(&self, id: FileId) -> bool {
        self.attempts[0].has(id)
    }

    pub(super) fn may_have(&self, id: FileId) -> bool {
        self.attempts.iter().any(|attempt| attempt.has(id))
    }

    /// Says in the report which files were judged, and how sure that choice is.
    fn describe(&self, attempt: &Attempt, report: &mut Report) {
        report.file.clone_from(&self.shown);
        report.files = attempt.files.iter().map(|one| one.file.shown.clone()).collect();
        let (mut notes, mut doubts) = (self.notes.clone(), self.doubts.clone());
        if attempt.is_guess { &mut doubts } else { &mut notes }
            .splice(..0, self.change_of_files(attempt));
        if self.is_pasted && report.verdict == Verdict::CompileError {
            doubts.push("It was pasted as text, and the editor may have changed it.".into());
        }
        let is_link_error = LINK_ERRORS.iter().any(|words| report.compile.message.contains(words));
        if report.verdict == Verdict::CompileError && is_link_error && self.attempts.len() > 1 {
            doubts.push("It does not link with any set of its sources that was tried.".into());
        }
        report.notes.extend(self.guesses.iter().chain(&doubts).chain(&notes).cloned());
        report.needs_look.extend(self.guesses.iter().cloned());
        if report.score.is_some_and(|score| score < report.max_score) {
            report.needs_look.extend(doubts);
        }
    }

    fn change_of_files(&self, attempt: &Attempt) -> Option<String> {
        let only_in = |one: &Attempt, other: &Attempt| {
            let extra = one.files.iter().filter(|file| !other.has(file.id));
            let paths: Vec<_> = extra.map(|file| file.path.as_str()).collect();
            (!paths.is_empty()).then(|| paths.join(", "))
        };
        let usual = &self.attempts[0];
        let added = only_in(attempt, usual)
            .map(|paths| format!("It was judged with {paths}, without which it does not compile."));
        let dropped = only_in(usual, attempt)
            .map(|paths| format!("It was judged without {paths}, with which it does not compile."));
        added.or(dropped)
    }
}
