//! The problem that every format's reader fills: `problem.toml` and the files beside it, not yet
//! written anywhere.

use std::collections::BTreeMap;

use super::manifest::Manifest;
use super::notes::{Notes, first_few};
use super::options::ImportOptions;
use super::package::{Package, PackageFile};
use crate::support::error::Result;
use crate::support::text;
use crate::support::units::Size;

/// An answer longer than this gives the problem an output limit of its own.
const LONGEST_USUAL_ANSWER: Size = Size::mib(32);

pub struct ImportedProblem {
    pub manifest: Manifest,
    /// Every file but `problem.toml`, by its path in the problem's folder.
    files: BTreeMap<String, Contents>,
    /// `None` if the format has no programs to try.
    pub trial: Option<TrialPlan>,
    pub notes: Notes,
    /// Each program that was left out, with the reason.
    pub skipped: Notes,
}

/// What a file of the problem will hold.
pub enum Contents {
    /// A file of the package, unchanged.
    Copied(PackageFile),
    /// Likewise, and executable if it is a script.
    CopiedRunnable(PackageFile),
    /// Text that the reader made or changed.
    Text(String),
}

/// Where a package keeps one test.
pub struct TestFiles<'a> {
    /// The test's name in the problem.
    pub name: String,
    pub input: &'a str,
    pub answer: Option<&'a str>,
}

/// What the trial needs in order to choose the reference and, if the manifest has none, the time
/// limit.
pub struct TrialPlan {
    /// The first of these to pass becomes the reference.
    pub accepted: Vec<AcceptedSolution>,
    pub time_rule: TimeRule,
}

/// A solution that the package calls accepted.
pub struct AcceptedSolution {
    /// Its path in the problem's folder.
    pub file: String,
    /// Whether its running time counts when the time limit is inferred.
    pub sets_time_limit: bool,
}

/// An inferred time limit is `multiplier` times the slowest accepted time, rounded up to a
/// multiple of `resolution` seconds.
#[derive(Clone, Copy)]
pub struct TimeRule {
    pub multiplier: f64,
    pub resolution: f64,
}

impl ImportedProblem {
    /// A problem with no files, which is named after the package and has the user's settings.
    pub fn new(package: &Package, options: &ImportOptions) -> Self {
        Self {
            manifest: Manifest::new(&package.name, options),
            files: BTreeMap::new(),
            trial: None,
            notes: Notes::new(),
            skipped: Notes::new(),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = (&String, &Contents)> {
        self.files.iter()
    }

    /// Whether the problem has a file or a folder at `path`.
    pub fn has(&self, path: &str) -> bool {
        let prefix = format!("{path}/");
        let next = self.files.range(prefix.clone()..).next();
        self.files.contains_key(path) || next.is_some_and(|(file, _)| file.starts_with(&prefix))
    }

    /// Adds a file, or replaces the one at that path.
    pub fn add_file(&mut self, path: impl Into<String>, contents: Contents) {
        self.files.insert(path.into(), contents);
    }

    /// Adds all the tests, and sets `binary` and the output limit if their contents call for it.
    pub fn add_tests(&mut self, package: &Package, tests: &[TestFiles]) -> Result<()> {
        let mut encodings = Encodings::default();
        let mut longest_answer = 0;
        for test in tests {
            for (path, extension) in [(Some(test.input), "in"), (test.answer, "ans")] {
                let Some(path) = path else { continue };
                let file = package.file(path)?;
                let bytes = file.bytes()?;
                encodings.inspect(path, &bytes);
                if extension == "ans" {
                    longest_answer = longest_answer.max(bytes.len() as u64);
                }
                self.add_file(format!("tests/{}.{extension}", test.name), Contents::Copied(file));
            }
        }
        if longest_answer > LONGEST_USUAL_ANSWER.0 {
            let mebibytes = longest_answer.div_ceil(Size::mib(1).0);
            self.manifest.limits.output = Some(Size::mib(2 * mebibytes));
        }
        self.choose_text_or_binary(&encodings);
        Ok(())
    }

    pub fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    /// Records that the program at `path` in the package was left out.
    pub fn skip(&mut self, path: &str, reason: &str) {
        self.skipped.push(format!("{path}: {reason}"));
    }

    fn choose_text_or_binary(&mut self, encodings: &Encodings) {
        if self.manifest.binary {
            return;
        }
        if let Some(path) = encodings.first_binary {
            self.manifest.binary = true;
            self.note(format!(
                "{path} is not text, so every test keeps its bytes: `binary = true`."
            ));
        } else if !encodings.untidy.is_empty() {
            self.note(format!(
                "These have CR line ends, a byte-order mark or UTF-16, and are read as clean text \
                 unless you set `binary = true`: {}.",
                first_few(&encodings.untidy)
            ));
        }
    }
}

/// The test files whose bytes would change if the judge read them as text.
#[derive(Default)]
struct Encodings<'a> {
    untidy: Vec<&'a str>,
    /// The first of them that is not text at all, and so must not be changed.
    first_binary: Option<&'a str>,
}

impl<'a> Encodings<'a> {
    fn inspect(&mut self, path: &'a str, bytes: &[u8]) {
        if !bytes.contains(&b'\r') && !text::is_marked_or_wide(bytes) {
            return;
        }
        self.untidy.push(path);
        if self.first_binary.is_none() && text::tidy(bytes).into_iter().any(is_binary_byte) {
            self.first_binary = Some(path);
        }
    }
}

/// Whether a byte is a control character other than white space and DOS's end-of-file mark.
fn is_binary_byte(byte: u8) -> bool {
    byte < b' ' && !(b'\t'..=b'\r').contains(&byte) && byte != 0x1a
}
