//! The result of judging one submission. Its JSON form is a public contract:
//! keys may be added, and none may change.

use serde::{Deserialize, Serialize};

use super::crash::Crash;
use super::{Dialogue, Evidence};
use crate::problem::{Demand, Feedback, Points, Problem, ProblemId, Verdict, Withheld};
use crate::support::error::Error;
use crate::support::text::one_line;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    pub schema: u32,
    pub problem: ProblemId,
    pub language: String,
    /// The file or folder that was judged.
    pub file: String,
    /// Every file that was judged, by its path as handed in.
    #[serde(default)]
    pub files: Vec<String>,
    /// Why the choice of files, or the score of a test, was a guess; empty if neither was.
    #[serde(default)]
    pub needs_look: Vec<String>,
    pub verdict: Verdict,
    /// `None` exactly when the verdict is `JE`.
    pub score: Option<Points>,
    pub max_score: Points,
    /// For `JE`, what to mend.
    pub message: String,
    pub compile: Compilation,
    pub groups: Vec<GroupReport>,
    pub tests: Vec<TestReport>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub demands: Vec<DemandReport>,
    /// For an interactive problem. It is never that of a hidden test.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dialogue: Option<Dialogue>,
    /// What it printed on an input of the student's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    /// Choices that the judge made, such as which of two files to take.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Compilation {
    pub ok: bool,
    pub message: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GroupReport {
    pub name: String,
    pub verdict: Verdict,
    pub score: Option<Points>,
    pub max_score: Points,
    pub hidden: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestReport {
    pub name: String,
    pub group: String,
    pub verdict: Verdict,
    /// The share of the test's points, from 0 to 1. `None` if it was skipped or the judge failed.
    #[serde(default)]
    pub share: Option<f64>,
    pub cpu_ms: f64,
    pub wall_ms: f64,
    pub memory_kib: u64,
    pub message: String,
    /// Kept for the first failing test of each group.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Box<Evidence>>,
}

/// One of a group's demands.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DemandReport {
    pub group: String,
    pub demand: Demand,
    pub verdict: Verdict,
    pub message: String,
    /// The test on which it is not met.
    pub test: Option<String>,
    pub lines: Vec<Crash>,
    /// The check could not be finished, so the program may have no such fault.
    pub needs_look: bool,
}

impl DemandReport {
    pub(super) fn skipped(group: &str, demand: Demand) -> Self {
        Self {
            group: group.into(),
            demand,
            verdict: Verdict::Skipped,
            message: String::new(),
            test: None,
            lines: Vec::new(),
            needs_look: false,
        }
    }

    pub fn keep_allowed_lines(&mut self, allowed: Feedback) {
        if !(if self.demand == Demand::Warning { allowed.shows_warnings() } else { allowed.crash })
        {
            self.lines.clear();
        }
    }

    /// Says how it fails.
    pub fn sentence(&self) -> String {
        let (group, demand) = (one_line(&self.group), self.demand.in_words());
        let test = self.test.as_ref().map(|test| format!("on test {} ", one_line(test)));
        format!("Group {group} demands {demand}, but {}{}.", test.unwrap_or_default(), self.message)
    }
}

/// That of the first failure, unless the judge failed somewhere: then the mark is unknown.
pub(super) fn overall(verdicts: impl Iterator<Item = Verdict> + Clone) -> Verdict {
    let first = |is_sought: fn(&Verdict) -> bool| verdicts.clone().find(is_sought);
    first(|&verdict| verdict == Verdict::JudgeError)
        .or_else(|| first(|verdict| verdict.is_failure()))
        .or_else(|| first(|&verdict| verdict == Verdict::Skipped))
        .unwrap_or(Verdict::Accepted)
}

impl TestReport {
    pub(super) fn skipped(name: &str, group: &str) -> Self {
        Self {
            name: name.into(),
            group: group.into(),
            verdict: Verdict::Skipped,
            share: None,
            cpu_ms: 0.0,
            wall_ms: 0.0,
            memory_kib: 0,
            message: String::new(),
            evidence: None,
        }
    }

    pub fn is_partly_right(&self) -> bool {
        self.share.is_some_and(|share| 0.0 < share && share < 1.0)
    }
}

impl Report {
    /// A report in which nothing has run: every test is skipped, and there is no score.
    pub fn new(problem: &Problem, language: &str) -> Self {
        let groups = problem.groups.iter().map(|group| GroupReport {
            name: group.name.clone(),
            verdict: Verdict::Skipped,
            score: None,
            max_score: group.points,
            hidden: group.hidden,
        });
        let tests = (problem.tests.iter())
            .map(|test| TestReport::skipped(&test.name, &problem.groups[test.group].name));
        let withheld = problem.withheld.iter().map(Withheld::to_string);
        let demands =
            problem.demands().map(|(group, demand)| DemandReport::skipped(&group.name, demand));
        Self {
            language: language.into(),
            max_score: problem.max_score(),
            groups: groups.collect(),
            tests: tests.collect(),
            demands: demands.collect(),
            notes: withheld.chain(problem.io.caution().map(String::from)).collect(),
            ..Self::of_unknown(problem.id.clone())
        }
    }

    /// The same for a problem that cannot be read, and so has no tests and no points.
    pub fn of_unknown(problem: ProblemId) -> Self {
        Self {
            schema: 1,
            problem,
            language: String::new(),
            file: String::new(),
            files: Vec::new(),
            needs_look: Vec::new(),
            verdict: Verdict::JudgeError,
            score: None,
            max_score: Points::ZERO,
            message: String::new(),
            compile: Compilation::default(),
            groups: Vec::new(),
            tests: Vec::new(),
            demands: Vec::new(),
            dialogue: None,
            output: None,
            notes: Vec::new(),
        }
    }

    /// The judge could not do its work.
    pub fn failed(self, error: &Error) -> Self {
        Self { verdict: Verdict::JudgeError, score: None, message: error.summary(), ..self }
    }

    /// The submission could not be built.
    pub fn not_compiled(mut self, message: String) -> Self {
        self.groups.iter_mut().for_each(|group| group.score = Some(Points::ZERO));
        let compile = Compilation { ok: false, message };
        Self { verdict: Verdict::CompileError, score: Some(Points::ZERO), compile, ..self }
    }

    /// The test that gave the report its verdict.
    pub fn deciding_test(&self) -> Option<&TestReport> {
        self.tests.iter().find(|test| test.verdict.is_failure() && test.verdict == self.verdict)
    }

    /// The demand that gave the report its verdict, which it does only if no test fails.
    pub fn deciding_demand(&self) -> Option<&DemandReport> {
        let has_failed_tests = |group: &GroupReport| {
            let mut own = self.demands.iter().filter(|demand| demand.group == group.name);
            group.verdict.is_failure() && !own.any(|demand| demand.verdict.is_failure())
        };
        let decides =
            |demand: &&DemandReport| demand.verdict.is_failure() && demand.verdict == self.verdict;
        self.demands.iter().find(decides).filter(|_| !self.groups.iter().any(has_failed_tests))
    }

    /// A demand has no verdict code of its own, so the code's usual words would mislead.
    pub fn verdict_in_words(&self) -> &'static str {
        match self.deciding_demand() {
            Some(_) if self.verdict != Verdict::JudgeError => "Quality check failed",
            _ => self.verdict.in_words(),
        }
    }

    /// What the verdict would be if no group had demands.
    pub fn verdict_of_tests(&self) -> Verdict {
        match self.deciding_demand() {
            Some(_) => overall(self.tests.iter().map(|test| test.verdict)),
            None => self.verdict,
        }
    }

    pub fn is_hidden(&self, test: &TestReport) -> bool {
        self.groups.iter().any(|group| group.hidden && group.name == test.group)
    }
}
