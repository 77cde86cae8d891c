//! The text of every submission, for the report and for comparing them. It is
//! kept beside the results as `sources.json`, so that shards can be merged anywhere.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Results;
use super::results::SCHEMA;
use super::similar::SimilarPair;
use crate::document::read_json;
use crate::error::Result;
use crate::judging::Suite;
use crate::problem::ProblemId;
use crate::similarity::{self, Submitted};
use crate::toolchain::Source;
use crate::{exercise, text};

/// Of a longer submission only the beginning is kept.
const MOST_LINES: usize = 1000;
const MOST_BYTES: usize = 32 * 1024;

#[derive(Serialize, Deserialize)]
pub struct Sources {
    schema: u32,
    starters: BTreeMap<ProblemId, Vec<Text>>,
    /// By problem, then by student.
    submissions: BTreeMap<ProblemId, BTreeMap<String, Text>>,
}

#[derive(Serialize, Deserialize)]
struct Text {
    language: String,
    text: String,
}

impl Sources {
    pub(super) fn new(suites: &[Suite]) -> Self {
        let starters = suites.iter().map(|Suite { problem, builder, .. }| {
            let starter = |language: &_| {
                Some((exercise::starter(problem, language).ok()??, language.id.clone()))
            };
            let all = builder.languages.iter().filter_map(|language| starter(language));
            (problem.id.clone(), all.map(|(text, language)| Text { language, text }).collect())
        });
        Self { schema: SCHEMA, starters: starters.collect(), submissions: BTreeMap::new() }
    }

    pub(super) fn add(&mut self, student: &str, problem: &ProblemId, source: &Source) {
        let mut whole = source.files[&source.main].clone();
        for (name, text) in source.files.iter().filter(|(name, _)| **name != source.main) {
            whole += &format!("\n// ── {} ──\n{text}", text::one_line(name));
        }
        let kept = &whole.as_bytes()[..whole.len().min(MOST_BYTES)];
        let text = text::shorten(&text::visible(kept), MOST_LINES, 400)
            + if kept.len() < whole.len() { "\n…" } else { "" };
        self.submissions
            .entry(problem.clone())
            .or_default()
            .insert(student.into(), Text { language: source.language.id.clone(), text });
    }

    pub fn read(path: &Path) -> Result<Self> {
        read_json(path, SCHEMA)
    }

    pub(super) fn absorb(&mut self, other: Self) {
        other.submissions.into_iter().for_each(|(problem, texts)| {
            self.submissions.entry(problem).or_default().extend(texts)
        });
    }

    pub fn text(&self, student: &str, problem: &ProblemId) -> Option<&str> {
        Some(&self.submissions.get(problem)?.get(student)?.text)
    }

    /// Most alike first.
    pub fn note_likenesses(&self, results: &mut Results) {
        fn submitted(text: &Text) -> Submitted<'_> {
            Submitted { language: &text.language, text: &text.text }
        }
        results.similarity.pairs.clear();
        for (problem, texts) in &self.submissions {
            let (students, texts): (Vec<_>, Vec<_>) =
                texts.iter().map(|(student, text)| (student, submitted(text))).unzip();
            let starters: Vec<_> =
                self.starters.get(problem).into_iter().flatten().map(submitted).collect();
            results.similarity.pairs.extend(
                similarity::similar(&texts, &starters).into_iter().map(|pair| SimilarPair {
                    problem: problem.clone(),
                    students: [pair.first, pair.second].map(|index| students[index].clone()),
                    score: pair.score,
                    lines: [pair.first_lines, pair.second_lines].map(|spans| {
                        spans.iter().map(|span| [*span.start(), *span.end()]).collect()
                    }),
                }),
            );
        }
        results.similarity.pairs.sort_by(|a, b| b.score.total_cmp(&a.score));
    }
}
