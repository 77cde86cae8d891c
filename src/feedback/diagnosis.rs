//! What was found out about a failure. These types appear in the JSON report, so their field
//! names are a public contract.

use serde::{Deserialize, Serialize};

use crate::judging::Given;
use crate::judging::crash::Crash;
use crate::problem::Verdict;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Diagnosis {
    pub counterexample: Option<Counterexample>,
    pub hints: Vec<String>,
    /// The hint of the known wrong solution that the submission behaves like. It is in `hints` too.
    pub mistake: Option<String>,
    pub crash: Option<Crash>,
    pub growth: Option<Growth>,
    #[serde(default)]
    pub warnings: Vec<Warning>,
    /// For `CE`.
    #[serde(default)]
    pub first_error: Option<CompilerMessage>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Counterexample {
    pub input: String,
    pub expected: String,
    /// A checker decides, so `expected` may be only one of the right answers.
    #[serde(default)]
    pub checked: bool,
    pub actual: String,
    pub verdict: Verdict,
    pub message: String,
    /// A command that draws the problem's algorithm at work on the input.
    pub explain: Option<String>,
    /// The length of the whole input, of which `input` may be only the start.
    #[serde(default)]
    pub input_bytes: Option<u64>,
    #[serde(default)]
    pub brief: Brief,
    /// The name of the problem's own test that it is, if it is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub test: Option<String>,
    /// The arguments and files of the test that it is.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<Given>,
}

/// Words for those parts of a counterexample that are too long to read, such as "`a` 300 times".
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Brief {
    pub input: Option<String>,
    pub expected: Option<String>,
    pub actual: Option<String>,
}

impl Counterexample {
    /// Whether a limit ended the run, so that `actual` is only the start of an output.
    pub fn was_stopped(&self) -> bool {
        matches!(self.verdict, Verdict::TimeLimit | Verdict::MemoryLimit | Verdict::OutputLimit)
    }
}

/// What the compiler says of one of the student's lines.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CompilerMessage {
    pub file: String,
    pub line: usize,
    pub code: String,
    pub message: String,
}

/// A compiler's warning of a kind that points at real bugs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Warning {
    pub file: String,
    pub line: usize,
    pub code: String,
    /// The compiler's own words.
    pub message: String,
    /// The rule behind the warning. It is empty where the compiler's words are enough.
    pub advice: String,
}

/// How running time grows with the input's size `n`: about as `n` to the power `exponent`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Growth {
    /// 0 if the times follow no clear power.
    pub exponent: u32,
    pub reference_exponent: Option<u32>,
    /// Whether the time is spent on flushing the output.
    pub flushing: bool,
    /// The student's line that takes the time. The three are known together.
    #[serde(default)]
    pub file: Option<String>,
    #[serde(default)]
    pub line: Option<usize>,
    #[serde(default)]
    pub code: Option<String>,
    pub message: String,
}
