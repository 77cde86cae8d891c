//! Describes the first difference: where it is, and a bounded window around it.

use std::io;

use serde::{Deserialize, Serialize};

use super::{Mode, Parting, is_space};
use crate::support::content::Content;
use crate::support::text;

/// Bytes of a long line shown before the difference, and in all.
const LEAD: u64 = 28;
const WIDTH: usize = 64;
const LINES_BEFORE: usize = 2;
const LINES_FROM: usize = 4;
/// How far to look for neighbouring lines.
const REACH: usize = 4096;

/// All text is already escaped, and has `…` where it was cut.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// In the program's output, both from 1.
    pub line: u64,
    pub token: u64,
    /// The difference in a sentence.
    pub summary: String,
    /// Lines just before, on which both agree.
    pub before: String,
    /// From the line that differs on.
    pub expected: String,
    pub actual: String,
}

impl Difference {
    pub(super) fn describe(outputs: [&Content; 2], at: &Parting, mode: Mode) -> io::Result<Self> {
        let [expected, actual] = outputs;
        let mut starts = at.starts;
        let ended = [0, 1].map(|side| !at.in_gap && starts[side] == outputs[side].len());
        let mut lines = [line_of(expected, starts[0])?, line_of(actual, starts[1])?];
        // When one output stops in the middle of the other's line, that line is the place.
        for side in [0, 1].into_iter().filter(|&side| ended[side]) {
            if lines[side].number > lines[1 - side].number {
                starts[side] = end_of_last_token(outputs[side])?;
                lines[side] = line_of(outputs[side], starts[side])?;
            }
        }
        let token = 1 + count_tokens(actual, lines[1].start..starts[1])?;
        let quoted = |side: usize| quote(outputs[side], starts[side], at.agreeing);
        let what = match ended {
            _ if at.in_gap => "the white space differs".to_string(),
            _ if actual.len() == 0 => format!("expected {}, but nothing was printed", quoted(0)?),
            [_, true] => format!("expected {}, but the output ends", quoted(0)?),
            [true, _] => format!("expected nothing more, got {}", quoted(1)?),
            _ => format!("expected {}, got {}", quoted(0)?, quoted(1)?),
        };
        let view = |side: usize| {
            window(outputs[side], lines[side].start, starts[side] + at.agreeing, mode)
        };
        Ok(Self {
            line: lines[1].number,
            token,
            summary: format!("line {}, token {token}: {what}", lines[1].number),
            before: lines_before(actual, lines[1].start)?,
            expected: view(0)?,
            actual: view(1)?,
        })
    }
}

struct Line {
    number: u64,
    start: u64,
}

fn line_of(output: &Content, offset: u64) -> io::Result<Line> {
    let (mut line, mut seen) = (Line { number: 1, start: 0 }, 0);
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
    let (mut count, mut previous) = (0, b' ');
    let begins = |before: u8, byte: u8| u8::from(is_space(before) & !is_space(byte));
    output.scan(range, |chunk| {
        count += u64::from(begins(previous, chunk[0]));
        // Summing bytes over short blocks lets the compiler use vector instructions.
        for (before, after) in chunk.chunks(128).zip(chunk[1..].chunks(128)) {
            let pairs = before.iter().zip(after);
            count += u64::from(pairs.fold(0u8, |sum, (&a, &b)| sum.wrapping_add(begins(a, b))));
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

/// The token at `start`; of a long one, the part around its first wrong byte.
fn quote(output: &Content, start: u64, agreeing: u64) -> io::Result<String> {
    let skipped = if agreeing > LEAD { agreeing - 12 } else { 0 };
    let bytes = output.slice(start + skipped, 41)?;
    let token = bytes.split(|&byte| is_space(byte)).next().unwrap_or_default();
    Ok(format!("`{}`", excerpt(token, skipped > 0, 40)))
}

fn window(output: &Content, line_start: u64, focus: u64, mode: Mode) -> io::Result<String> {
    let start = if focus - line_start > LEAD + 16 { focus - LEAD } else { line_start };
    let bytes = output.slice(start, REACH)?;
    let mut shown = String::new();
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    for (index, line) in lines.by_ref().take(LINES_FROM).enumerate() {
        let (text, ended) = line.strip_suffix(b"\n").map_or((line, false), |text| (text, true));
        let text = if mode == Mode::Exact { text } else { text.trim_ascii_end() };
        shown += &excerpt(text, index == 0 && start > line_start, WIDTH);
        if ended || mode != Mode::Exact || start + (REACH as u64) < output.len() {
            shown.push('\n');
        }
    }
    if lines.next().is_some() {
        shown += "…\n";
    }
    Ok(shown)
}

fn lines_before(output: &Content, line_start: u64) -> io::Result<String> {
    let start = line_start.saturating_sub(REACH as u64);
    let bytes = output.slice(start, (line_start - start) as usize)?;
    // The first line in reach may be only the end of one.
    let lines: Vec<_> =
        bytes.split_inclusive(|&byte| byte == b'\n').skip(usize::from(start > 0)).collect();
    let last = &lines[lines.len().saturating_sub(LINES_BEFORE)..];
    Ok(last.iter().map(|line| excerpt(line.trim_ascii_end(), false, WIDTH) + "\n").collect())
}

/// At most about `width` bytes, cut between characters.
fn excerpt(bytes: &[u8], cut_before: bool, width: usize) -> String {
    let boundary = |from: usize| {
        from + bytes[from..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count()
    };
    let start = if cut_before { boundary(0) } else { 0 };
    let end = boundary(width.min(bytes.len())).max(start);
    let mark = |cut| if cut { "…" } else { "" };
    format!("{}{}{}", mark(cut_before), text::visible(&bytes[start..end]), mark(end < bytes.len()))
}
