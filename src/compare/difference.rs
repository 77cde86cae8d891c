//! Describes the first difference between an answer and an output: where it is, and a short excerpt
//! of each around it.

use std::io;

use serde::{Deserialize, Serialize};

use super::{Mismatch, Mode, is_space};
use crate::support::content::Content;
use crate::support::text;

/// How many bytes of a long line are shown before the difference.
const LEAD: u64 = 28;
/// How many bytes of a line are shown in all.
const LINE_WIDTH: usize = 64;
/// How many bytes of a token the summary quotes.
const TOKEN_WIDTH: usize = 40;
/// How many bytes of a long token are quoted before the difference.
const TOKEN_LEAD: u64 = 12;
/// How many lines are shown before the one that differs, and how many from it on.
const LINES_BEFORE: usize = 2;
const LINES_FROM: usize = 4;
/// How many bytes to read in search of neighbouring lines.
const REACH: usize = 4096;

/// All text is already escaped, and has `…` where it was cut.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// The line of the program's output, counted from 1.
    pub line: u64,
    /// The token on that line, counted from 1.
    pub token: u64,
    /// The difference in a sentence.
    pub summary: String,
    /// The lines just before the difference, on which both sides agree.
    pub before: String,
    /// The answer, from the line that differs on.
    pub expected: String,
    /// The program's output, from the line that differs on.
    pub actual: String,
}

impl Difference {
    pub(super) fn describe(
        expected: &Content,
        actual: &Content,
        mismatch: &Mismatch,
        mode: Mode,
    ) -> io::Result<Self> {
        let mut expected = Side::new(expected, mismatch.expected_start, mismatch)?;
        let mut actual = Side::new(actual, mismatch.actual_start, mismatch)?;
        expected.step_back_if_ended_after(&actual)?;
        actual.step_back_if_ended_after(&expected)?;

        let cause = if mismatch.in_gap {
            "the white space differs".to_string()
        } else if actual.content.len() == 0 {
            format!("expected {}, but nothing was printed", expected.quote()?)
        } else if actual.has_ended {
            format!("expected {}, but the output ends", expected.quote()?)
        } else if expected.has_ended {
            format!("expected nothing more, got {}", actual.quote()?)
        } else {
            format!("expected {}, got {}", expected.quote()?, actual.quote()?)
        };
        let line = actual.line.number;
        let token = 1 + count_tokens(actual.content, actual.line.start..actual.start)?;
        Ok(Self {
            line,
            token,
            summary: format!("line {line}, token {token}: {cause}"),
            before: lines_before(actual.content, actual.line.start)?,
            expected: expected.lines_from_mismatch(mode)?,
            actual: actual.lines_from_mismatch(mode)?,
        })
    }
}

/// The place of the mismatch in one of the two: the answer, or the program's output.
struct Side<'a> {
    content: &'a Content,
    /// The offset of the token or gap that differs.
    start: u64,
    /// How many bytes from `start` on are the same on both sides.
    common_length: u64,
    line: Line,
    /// Whether this side has no token left where the other has one.
    has_ended: bool,
}

impl<'a> Side<'a> {
    fn new(content: &'a Content, start: u64, mismatch: &Mismatch) -> io::Result<Self> {
        Ok(Self {
            content,
            start,
            common_length: mismatch.common_length,
            line: line_of(content, start)?,
            has_ended: !mismatch.in_gap && start == content.len(),
        })
    }

    /// When this side stops in the middle of the other's line, the mismatch belongs on that line,
    /// and not after this side's final line end.
    fn step_back_if_ended_after(&mut self, other: &Side) -> io::Result<()> {
        if self.has_ended && self.line.number > other.line.number {
            self.start = end_of_last_token(self.content)?;
            self.line = line_of(self.content, self.start)?;
        }
        Ok(())
    }

    /// The token that differs; of a long one, the part around its first wrong byte.
    fn quote(&self) -> io::Result<String> {
        let skipped = if self.common_length > LEAD { self.common_length - TOKEN_LEAD } else { 0 };
        let bytes = self.content.slice(self.start + skipped, TOKEN_WIDTH + 1)?;
        let token = bytes.split(|&byte| is_space(byte)).next().unwrap_or_default();
        Ok(format!("`{}`", excerpt(token, skipped > 0, TOKEN_WIDTH)))
    }

    /// The line that differs and the next few. The first loses its start if the mismatch is far in.
    fn lines_from_mismatch(&self, mode: Mode) -> io::Result<String> {
        let first_wrong_byte = self.start + self.common_length;
        let is_cut = first_wrong_byte - self.line.start > LEAD + 16;
        let start = if is_cut { first_wrong_byte - LEAD } else { self.line.start };
        let bytes = self.content.slice(start, REACH)?;
        let reaches_end = start + REACH as u64 >= self.content.len();

        let mut shown = String::new();
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
        for (index, line) in lines.by_ref().take(LINES_FROM).enumerate() {
            let text = line.strip_suffix(b"\n").unwrap_or(line);
            let text = if mode == Mode::Exact { text } else { text.trim_ascii_end() };
            shown += &excerpt(text, is_cut && index == 0, LINE_WIDTH);
            // A missing final line end is shown as missing only in the mode where it counts.
            let lacks_final_line_end = reaches_end && !line.ends_with(b"\n");
            if !(lacks_final_line_end && mode == Mode::Exact) {
                shown.push('\n');
            }
        }
        if lines.next().is_some() {
            shown += "…\n";
        }
        Ok(shown)
    }
}

struct Line {
    number: u64,
    start: u64,
}

fn line_of(output: &Content, offset: u64) -> io::Result<Line> {
    let mut line = Line { number: 1, start: 0 };
    let mut seen = 0;
    output.scan(0..offset, |chunk| {
        if let Some(last) = memchr::memrchr(b'\n', chunk) {
            line.number += memchr::memchr_iter(b'\n', chunk).count() as u64;
            line.start = seen + last as u64 + 1;
        }
        seen += chunk.len() as u64;
        Ok(())
    })?;
    Ok(line)
}

fn count_tokens(output: &Content, range: std::ops::Range<u64>) -> io::Result<u64> {
    let mut count = 0;
    let mut previous = b' ';
    let starts_token = |before: u8, byte: u8| u8::from(is_space(before) & !is_space(byte));
    output.scan(range, |chunk| {
        count += u64::from(starts_token(previous, chunk[0]));
        // Summing bytes over short blocks lets the compiler use vector instructions.
        for (before, after) in chunk.chunks(128).zip(chunk[1..].chunks(128)) {
            let pairs = before.iter().zip(after);
            let in_block = pairs.fold(0u8, |sum, (&a, &b)| sum.wrapping_add(starts_token(a, b)));
            count += u64::from(in_block);
        }
        previous = chunk[chunk.len() - 1];
        Ok(())
    })?;
    Ok(count)
}

fn end_of_last_token(output: &Content) -> io::Result<u64> {
    let start = output.len().saturating_sub(REACH as u64);
    let tail = output.slice(start, REACH)?;
    Ok(start + tail.iter().rposition(|&byte| !is_space(byte)).map_or(0, |last| last as u64 + 1))
}

fn lines_before(output: &Content, line_start: u64) -> io::Result<String> {
    let start = line_start.saturating_sub(REACH as u64);
    let bytes = output.slice(start, (line_start - start) as usize)?;
    // The first line in reach may be only the end of one.
    let lines: Vec<_> =
        bytes.split_inclusive(|&byte| byte == b'\n').skip(usize::from(start > 0)).collect();
    let last = &lines[lines.len().saturating_sub(LINES_BEFORE)..];
    Ok(last.iter().map(|line| excerpt(line.trim_ascii_end(), false, LINE_WIDTH) + "\n").collect())
}

/// At most about `width` bytes as visible text, cut between characters and with `…` at each cut.
/// `cut_before` says that the caller has already cut the start.
fn excerpt(bytes: &[u8], cut_before: bool, width: usize) -> String {
    let is_continuation = |byte: &&u8| **byte & 0xC0 == 0x80;
    let next_boundary =
        |from: usize| from + bytes[from..].iter().take(3).take_while(is_continuation).count();
    let start = if cut_before { next_boundary(0) } else { 0 };
    let end = next_boundary(width.min(bytes.len())).max(start);
    let mark = |cut| if cut { "…" } else { "" };
    format!("{}{}{}", mark(cut_before), text::visible(&bytes[start..end]), mark(end < bytes.len()))
}
