//! One test, ready to be run.

use super::extras::TestExtras;
use crate::cache::Digest;
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};

#[derive(Clone)]
pub struct TestData {
    pub name: String,
    pub group: usize,
    /// Stands for the input together with the extras.
    pub input_digest: Digest,
    pub input: Content,
    pub extras: TestExtras,
    pub answer: Content,
    /// Stands for all that decides a given program's result on this test.
    pub key: Digest,
}

impl TestData {
    /// A test of a new input. Results on it are never cached, so any key will do.
    pub(super) fn unanswered(name: &str, group: usize, input: Content) -> Result<Self> {
        let input_digest = Digest::of_content(&input).doing("read an input")?;
        let (name, answer) = (name.into(), Content::empty());
        let extras = TestExtras::default();
        Ok(Self { name, group, input, extras, answer, input_digest, key: input_digest })
    }
}
