//! Gathers what a student reads about a problem: one of its statements, and its samples.

use std::sync::Arc;

use super::loading::LoadedProblem;
use crate::judging::TestData;
use crate::problem::statement::{LanguageTag, Statement, Statements};
use crate::problem::{Problem, Restrictions};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::units::Size;
use crate::toolchain::Language;

/// How much of a sample's input or answer is shown.
pub const LONGEST_SAMPLE: Size = Size(64 * 1024);

pub struct StudentStatement<'a> {
    pub problem: &'a Problem,
    pub restrictions: &'a Restrictions,
    /// `None` if the problem has no statement.
    pub statement: Option<Statement>,
    /// The languages of the problem's other statements.
    pub other_languages: Vec<LanguageTag>,
    /// Those in which the problem may be solved.
    pub languages: Vec<Arc<Language>>,
    pub samples: Vec<Sample>,
}

pub struct Sample {
    /// The arguments and each extra file, with a title such as `file data.txt`.
    pub extras: Vec<(String, SampleText)>,
    pub input: SampleText,
    pub answer: SampleText,
}

pub struct SampleText {
    pub bytes: Vec<u8>,
    /// Whether the file goes on past [`LONGEST_SAMPLE`].
    pub is_cut: bool,
}

impl Sample {
    fn of(test: &TestData) -> Result<Self> {
        let mut extras = Vec::new();
        for part in test.extras.parts() {
            let (title, content) = part?;
            extras.push((title, SampleText::of(&content)?));
        }
        let (input, answer) = (SampleText::of(&test.input)?, SampleText::of(&test.answer)?);
        Ok(Self { extras, input, answer })
    }

    /// Each part with its title, in the order in which they are shown.
    pub fn parts(&self) -> impl Iterator<Item = (&str, &SampleText)> {
        let extras = self.extras.iter().map(|(title, text)| (title.as_str(), text));
        extras.chain([("input", &self.input), ("output", &self.answer)])
    }
}

impl SampleText {
    fn of(content: &Content) -> Result<Self> {
        let bytes = content.slice(0, LONGEST_SAMPLE.0 as usize).doing("read a sample")?;
        Ok(Self { bytes, is_cut: content.len() > LONGEST_SAMPLE.0 })
    }
}

impl<'a> StudentStatement<'a> {
    /// `wanted` has the reader's languages, the best first. A sample with no stored answer gets it
    /// from the reference, so this may have to build and run that.
    pub fn gather(loaded: &'a LoadedProblem, wanted: &[LanguageTag]) -> Result<Self> {
        let problem = loaded.problem();
        let statements = Statements::of(problem)?;
        let statement = statements.choose(wanted).cloned();
        let language = statement.as_ref().and_then(|statement| statement.language.as_ref());
        let others = statements.languages().filter(|other| Some(*other) != language);
        let other_languages = others.cloned().collect();

        let suite = loaded.suite();
        let mut samples = Vec::new();
        // An interactive problem shows no samples: its tests are read by the interactor alone.
        for index in problem.samples().filter(|_| problem.interactor.is_none()) {
            samples.push(Sample::of(&suite.tests.data(index)?)?);
        }
        let restrictions = suite.restrictions;
        let known = suite.builder.languages().iter();
        let languages = known.filter(|one| restrictions.languages.allows(one)).cloned().collect();
        Ok(Self { problem, restrictions, statement, other_languages, languages, samples })
    }

    /// The heading that the statement opens with, if it has one.
    pub fn own_title(&self) -> Option<String> {
        self.statement.as_ref()?.title()
    }

    pub fn title(&self) -> String {
        self.own_title().unwrap_or_else(|| self.problem.title.clone())
    }

    pub fn language(&self) -> Option<&LanguageTag> {
        self.statement.as_ref()?.language.as_ref()
    }
}
