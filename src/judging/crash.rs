//! The student's line on which a program goes wrong, as read from what its checks print.

mod report;
mod secrecy;
mod source_line;
pub mod traceback;

use serde::{Deserialize, Serialize};

pub use report::{UNEXPLAINED, may_be_intended, read_report, without_advice};
pub use secrecy::without_values;
pub use source_line::{SourceLine, code_only};

/// A line of the student's, and what is wrong there. Its field names are a public contract.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Crash {
    pub file: String,
    pub line: usize,
    pub code: String,
    pub cause: String,
}
