//! The text of every submission, for the report and for comparing them. It is
//! kept beside the results as `sources.json`, so that shards can be merged anywhere.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::results::SCHEMA;
use super::similar::{Similarity, Truncated};
use crate::engine::LoadedProblem;
use crate::judging::Suite;
use crate::problem::ProblemId;
use crate::similarity::{Comparison, Submitted};
use crate::support::document::read_json;
use crate::support::error::Result;
use crate::support::text;
use crate::toolchain::Source;

/// Of a longer submission only the beginning is kept, which bounds the size of the report.
const MOST_BYTES: usize = 128 * 1024;

#[derive(Serialize, Deserialize)]
pub struct Sources {
    schema: u32,
    /// Each problem's starter in each language. What submissions share with a starter is not
    /// copying.
    starters: BTreeMap<ProblemId, Vec<Text>>,
    /// By problem, then by student.
    submissions: BTreeMap<ProblemId, BTreeMap<String, Text>>,
}

/// All the files of one program, joined.
#[derive(Serialize, Deserialize)]
struct Text {
    language: String,
    text: String,
    #[serde(default)]
    bytes_left_out: usize,
}

impl Sources {
    pub fn new(problems: &[LoadedProblem]) -> Self {
        let starters =
            problems.iter().map(|loaded| (loaded.problem().id.clone(), starters(loaded)));
        Self { schema: SCHEMA, starters: starters.collect(), submissions: BTreeMap::new() }
    }

    pub fn add(&mut self, student: &str, problem: &ProblemId, source: &Source) {
        let mut whole = source.main_text().to_string();
        for (name, text) in source.files().iter().filter(|(name, _)| **name != source.main()) {
            whole += &format!("\n{}\n{text}", heading(name));
        }
        let by_student = self.submissions.entry(problem.clone()).or_default();
        by_student.insert(student.into(), Text::new(&source.language.id, &whole));
    }

    pub fn read(path: &Path) -> Result<Self> {
        read_json(path, SCHEMA)
    }

    /// Adds the submissions of another shard.
    pub(super) fn absorb(&mut self, other: Self) {
        for (problem, texts) in other.submissions {
            self.submissions.entry(problem).or_default().extend(texts);
        }
    }

    pub fn text(&self, student: &str, problem: &ProblemId) -> Option<&str> {
        Some(&self.submissions.get(problem)?.get(student)?.text)
    }

    /// How many lines of a submission's text come before one of its files. `None` if the text was
    /// cut, perhaps before that file.
    pub fn lines_before(&self, student: &str, problem: &ProblemId, file: &str) -> Option<usize> {
        let Text { text, bytes_left_out, .. } = self.submissions.get(problem)?.get(student)?;
        let heading = heading(file);
        let found = text.lines().position(|line| line == heading).map(|index| index + 1);
        // The main file comes first, with no heading.
        found.or((*bytes_left_out == 0).then_some(0))
    }

    /// Compares the submissions to each problem with each other.
    pub fn compare(&self) -> Similarity {
        let mut similarity = Similarity::default();
        for (problem, texts) in &self.submissions {
            let students: Vec<_> = texts.keys().collect();
            let submissions: Vec<_> = texts.values().map(Text::submitted).collect();
            let starters = self.starters.get(problem).into_iter().flatten();
            let starters: Vec<_> = starters.map(Text::submitted).collect();
            let truncated = texts.iter().filter_map(|(student, text)| text.truncation(student));
            let findings = Comparison::new(&submissions, &starters).findings();
            similarity.add(problem, &students, findings, truncated.collect());
        }
        similarity
    }
}

fn heading(file: &str) -> String {
    format!("// ── {} ──", text::one_line(file))
}

/// The problem's starter in each language that has one.
fn starters(loaded: &LoadedProblem) -> Vec<Text> {
    let Suite { problem, builder, .. } = loaded.suite();
    let mut texts = Vec::new();
    for language in builder.languages().iter() {
        if let Ok(Some(starter)) = crate::problem::starter(problem, language) {
            texts.push(Text::new(&language.id, &starter));
        }
    }
    texts
}

impl Text {
    fn new(language: &str, whole: &str) -> Self {
        let (kept, left_out) = whole.split_at(whole.floor_char_boundary(MOST_BYTES));
        let mut text = text::visible(kept);
        if !left_out.is_empty() {
            text += &format!("\n… and {}", text::count(left_out.len(), "more byte"));
        }
        Self { language: language.into(), text, bytes_left_out: left_out.len() }
    }

    fn truncation(&self, student: &str) -> Option<Truncated> {
        let bytes_left_out = self.bytes_left_out;
        (bytes_left_out > 0).then(|| Truncated { student: student.into(), bytes_left_out })
    }

    fn submitted(&self) -> Submitted<'_> {
        Submitted { language: &self.language, text: &self.text }
    }
}
