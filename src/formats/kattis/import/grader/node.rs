//! The tree that the legacy default grader works on: each folder with what its `testdata.yaml`
//! tells the grader, and each test as a leaf.

use crate::formats::kattis::import::data::{Folder, Item};
use crate::formats::notes::unsupported;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::{Error, Result};

const FLAGS: &str = "worst_error, first_error, always_accept, sum, avg, min, max, ignore_sample, \
    accept_if_any_accepted";
/// How far a score may be above its `range`, since points are kept in hundredths.
const ROUNDING: f64 = 0.005;

/// When a folder is accepted, given which of its children are.
#[derive(Clone, Copy, PartialEq)]
pub enum Accepts {
    IfAll,
    IfAny,
    Always,
}

/// How a folder's score follows from those of its children.
#[derive(Clone, Copy, PartialEq)]
pub enum ScoreMode {
    Sum,
    Average,
    Min,
    Max,
}

/// A folder or a single test.
pub struct Node<'a> {
    /// `None` for the root, which is `data/`.
    pub item: Option<&'a Item>,
    /// The folder itself, or the one that holds the test.
    pub folder: &'a Folder,
    pub accepts: Accepts,
    pub mode: ScoreMode,
    /// Whether grading stops at the first child that is not accepted.
    pub breaks_on_reject: bool,
    /// Whether this is the root, and has the flag `ignore_sample`.
    pub ignores_sample: bool,
    /// Its score when every test is right.
    pub full_score: f64,
    /// Empty for a test.
    pub children: Vec<Node<'a>>,
}

/// The error for a `feature` of a folder's scoring that groups cannot express.
pub fn refusal(package: &Package, folder: &Folder, feature: &str, remedy: &str) -> Error {
    package.error(&folder.path, unsupported(feature)).remedy(remedy)
}

impl<'a> Node<'a> {
    /// With `validator_scores`, a folder of tests is worth the top of its `range`. Otherwise each
    /// test is worth its `accept_score`.
    pub fn read_root(package: &Package, data: &'a Folder, validator_scores: bool) -> Result<Self> {
        Self::read_folder(package, None, data, validator_scores)
    }

    pub fn is_root(&self) -> bool {
        self.item.is_none()
    }

    pub fn has_no_subfolders(&self) -> bool {
        self.children.iter().all(|child| child.children.is_empty())
    }

    /// The folder of samples, if there is one and its results do not count.
    pub fn ignored_sample(&self) -> Option<&Self> {
        self.children.first().filter(|_| self.ignores_sample && self.children.len() > 1)
    }

    /// Whether it is accepted just when all its tests are.
    pub fn needs_every_test(&self) -> bool {
        let needs_every_child = self.accepts == Accepts::IfAll
            || (self.accepts == Accepts::IfAny && self.children.len() == 1);
        needs_every_child && self.children.iter().all(Self::needs_every_test)
    }

    /// Whether it is accepted whatever its tests get.
    pub fn never_fails(&self) -> bool {
        self.accepts == Accepts::Always
            || (!self.children.is_empty() && self.children.iter().all(Self::never_fails))
    }

    /// A node with the grader's default settings, and no children.
    fn new(item: Option<&'a Item>, folder: &'a Folder, full_score: f64) -> Self {
        Self {
            item,
            folder,
            accepts: Accepts::IfAll,
            mode: ScoreMode::Sum,
            breaks_on_reject: true,
            ignores_sample: false,
            full_score,
            children: Vec::new(),
        }
    }

    fn read_folder(
        package: &Package,
        item: Option<&'a Item>,
        folder: &'a Folder,
        validator_scores: bool,
    ) -> Result<Self> {
        let mut node = Self::new(item, folder, 0.0);
        node.read_settings(package)?;
        let mut test_score = folder.settings.get("accept_score").map_or(Ok(1.0), Yaml::number)?;
        let range_top = if validator_scores { range_top(folder)? } else { None };
        let has_tests = folder.subfolders().count() < folder.items.len();
        if validator_scores && has_tests {
            test_score = node.test_score_in_range(package, range_top)?;
        }

        for item in &folder.items {
            let is_ignored = node.ignores_sample && item.path() == "data/sample";
            node.children.push(match item {
                Item::TestCase(_) => Self::new(Some(item), folder, test_score),
                Item::Folder(inner) => {
                    Self::read_folder(package, Some(item), inner, validator_scores && !is_ignored)?
                }
            });
        }
        node.full_score = node.combined_score();

        let ignored_score = node.ignored_sample().map_or(0.0, |sample| sample.full_score);
        if range_top.is_some_and(|top| node.full_score - ignored_score > top + ROUNDING) {
            let feature = "a score whose parts may add up to more than its `range`";
            let remedy = "give each group below it a `range` of its own";
            return Err(refusal(package, folder, feature, remedy));
        }
        Ok(node)
    }

    fn read_settings(&mut self, package: &Package) -> Result<()> {
        let folder = self.folder;
        if let Some(on_reject) = folder.settings.get("on_reject") {
            self.breaks_on_reject = on_reject.one_of("break continue")? == "break";
        }
        if let Some(flags) = folder.settings.get("grader_flags") {
            self.read_flags(flags)?;
        }
        if let Some(reject_score) = folder.settings.get("reject_score")
            && self.accepts != Accepts::IfAll
            && reject_score.number()? != 0.0
        {
            return Err(refusal(package, folder, "a `reject_score` other than 0", "set it to 0"));
        }
        Ok(())
    }

    /// Of two flags that conflict, the last counts.
    fn read_flags(&mut self, flags: &Yaml) -> Result<()> {
        let mut always_accept = false;
        let mut accept_if_any = false;
        for flag in flags.words()? {
            match flag.as_str() {
                "worst_error" | "first_error" | "no_errors" => always_accept = false,
                "always_accept" => always_accept = true,
                "accept_if_any_accepted" => accept_if_any = true,
                "ignore_sample" => self.ignores_sample = self.is_root(),
                "sum" => self.mode = ScoreMode::Sum,
                "avg" => self.mode = ScoreMode::Average,
                "min" => self.mode = ScoreMode::Min,
                "max" => self.mode = ScoreMode::Max,
                _ => {
                    return Err(flags
                        .error(format!("the default grader has no flag `{flag}`"))
                        .remedy(format!("use one of: {FLAGS}"))
                        .suggest(&flag, FLAGS.split(", ")));
                }
            }
        }
        if always_accept {
            self.accepts = Accepts::Always;
        } else if accept_if_any {
            self.accepts = Accepts::IfAny;
        }
        Ok(())
    }

    /// The most that a validator may give each test, if the folder is to score at most `range_top`.
    fn test_score_in_range(&self, package: &Package, range_top: Option<f64>) -> Result<f64> {
        let has_only_tests = self.folder.subfolders().next().is_none();
        let Some(top) = range_top.filter(|top| (0.0..=1e9).contains(top) && has_only_tests) else {
            let remedy = "give it a finite `range` in testdata.yaml, and tests but no subgroups";
            return Err(refusal(package, self.folder, "an unbounded score", remedy));
        };
        Ok(if self.mode == ScoreMode::Sum { top / self.folder.items.len() as f64 } else { top })
    }

    fn combined_score(&self) -> f64 {
        let scores = self.children.iter().map(|child| child.full_score);
        match self.mode {
            ScoreMode::Sum => scores.sum(),
            ScoreMode::Average => scores.sum::<f64>() / self.children.len() as f64,
            ScoreMode::Min => scores.fold(f64::MAX, f64::min),
            ScoreMode::Max => scores.fold(0.0, f64::max),
        }
    }
}

/// The second number of the folder's `range`, if it has one.
fn range_top(folder: &Folder) -> Result<Option<f64>> {
    let Some(range) = folder.settings.get("range") else { return Ok(None) };
    Ok(range.words()?.get(1).and_then(|top| top.parse().ok()))
}
