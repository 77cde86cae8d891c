//! What the user may decide about an import, whatever the package says.

use std::time::Duration;

pub struct ImportOptions {
    /// The new problem's id.
    pub id: Option<String>,
    /// The time limit.
    pub time: Option<Duration>,
    /// The human language of the statement to take, such as `sv`.
    pub language: Option<String>,
    /// Whether to judge with the tests' exact bytes.
    pub binary: bool,
    /// Whether to leave out the input validators.
    pub without_validators: bool,
}
