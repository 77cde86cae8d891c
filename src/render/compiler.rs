//! What is shown of a compiler's message: its first error, and the rest on request.

use serde::Serialize;

use super::style::{FAINT, block, paint, wrap};
use crate::engine::FullReport;
use crate::support::text;
use crate::toolchain::{diagnostics, first_error, limit_named_in};

/// How many lines are shown of a message in which no error or warning can be made out.
const UNREAD_ERROR_LINES: usize = 20;
const UNREAD_WARNING_LINES: usize = 8;

/// The part of the compiler's message that is shown unasked.
#[derive(Serialize)]
pub struct Excerpt {
    text: String,
    /// Whether the message says more.
    is_cut: bool,
}

impl Excerpt {
    /// `None` if the compiler said nothing, or the submission did not fail.
    pub fn of(report: &FullReport) -> Option<Self> {
        let message = &report.compile.message;
        if message.is_empty() || !report.verdict.is_failure() {
            return None;
        }
        let start = |lines| text::shorten(message, lines, usize::MAX);
        let text = if !report.compile.ok {
            own_first_error(message).unwrap_or_else(|| start(UNREAD_ERROR_LINES))
        } else if diagnostics(message).iter().any(|one| one.place.is_some()) {
            // Those that matter are among the diagnosis's warnings.
            String::new()
        } else {
            start(UNREAD_WARNING_LINES)
        };
        Some(Self { is_cut: text.trim_end() != message.trim_end(), text })
    }
}

fn own_first_error(message: &str) -> Option<String> {
    let limit = limit_named_in(message).map(|limit| format!("{limit}\n"));
    Some(limit.unwrap_or_default() + &first_error(message)?.excerpt)
}

pub fn draw(report: &FullReport, in_full: bool) -> String {
    let Some(Excerpt { text, is_cut }) = Excerpt::of(report) else { return String::new() };
    if in_full || !is_cut {
        block("Compiler", &report.compile.message)
    } else if text.is_empty() {
        text
    } else {
        let offer = paint(FAINT, "`judge test -v` shows the rest of the compiler's message.");
        block("Compiler", &text) + &wrap("  ", &offer)
    }
}
