//! What a failing test looked like, shortened and escaped.

use std::io;

use serde::{Deserialize, Serialize};

use crate::compare::Difference;
use crate::support::content::Content;
use crate::support::text;
use crate::support::units::Size;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Evidence {
    pub input: String,
    pub input_bytes: u64,
    pub difference: Option<Difference>,
    /// The output that a checker rejected.
    pub output: String,
    pub stderr: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<Given>,
}

/// A test's arguments, or the start of one of its extra files.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Given {
    /// `arguments`, or `file` and the file's path.
    pub title: String,
    pub text: String,
}

impl Evidence {
    pub(super) fn new(
        input: &Content,
        given: Vec<Given>,
        output: Option<&Content>,
        difference: Option<Difference>,
        stderr: String,
    ) -> io::Result<Self> {
        let output = output.map(beginning).transpose()?.unwrap_or_default();
        let input_bytes = input.len();
        Ok(Self { input: beginning(input)?, input_bytes, difference, output, stderr, given })
    }
}

/// The start of each of the first lines, however long they are.
pub fn beginning(content: &Content) -> io::Result<String> {
    const LINES: usize = 10;
    const WIDTH: usize = 72;
    let (mut kept, mut lines, mut column) = (Vec::new(), 0, 0);
    content.scan(0..Size::mib(16).0, |chunk| {
        for piece in chunk.split_inclusive(|&byte| byte == b'\n') {
            if lines > LINES {
                break;
            }
            let text = piece.strip_suffix(b"\n").unwrap_or(piece);
            // Enough bytes for one character more than fits, so that the cut shows.
            kept.extend(text.iter().take((4 * WIDTH + 4).saturating_sub(column)));
            column += text.len();
            if text.len() < piece.len() {
                kept.push(b'\n');
                (lines, column) = (lines + 1, 0);
            }
        }
        Ok(())
    })?;
    Ok(text::shorten(&text::visible(kept), LINES, WIDTH))
}
