//! The terminal's colours, and the small layouts that every view shares.

use std::fmt::Display;
use std::ops::RangeInclusive;

use anstyle::{AnsiColor, Style};
use textwrap::WordSeparator;
use textwrap::core::Word;

use crate::problem::Verdict;
use crate::problem::statement::markup::is_cjk;
use crate::support::text::{self, one_line};

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();
pub const WARY: Style = AnsiColor::Yellow.on_default();
pub const CODE: Style = AnsiColor::Cyan.on_default();

const THAI_AND_LAO: RangeInclusive<char> = '\u{e00}'..='\u{eff}';
/// Finding the words of Thai is slow, so more bytes than this without a space stay in one piece.
const LONGEST_RUN: usize = 16 * 1024;

/// Wraps the text in colour codes. It also escapes control characters, so whatever is painted is
/// safe to print.
pub fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{}{style:#}", text::visible(text.to_string()))
}

pub fn of_verdict(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Accepted => GOOD,
        Verdict::WrongAnswer | Verdict::RuntimeError | Verdict::CompileError => BAD,
        Verdict::TimeLimit | Verdict::MemoryLimit | Verdict::OutputLimit => WARY,
        Verdict::JudgeError => AnsiColor::Magenta.on_default(),
        Verdict::Skipped => FAINT,
    }
}

/// A titled block of a user's or a program's text, with a bar down its left side.
pub fn block(title: &str, body: &str) -> String {
    let bar = paint(FAINT, "│");
    let lines = body.lines().map(|line| format!("  {bar} {}\n", paint(PLAIN, line)));
    format!("\n{}\n{}", paint(STRONG, title), lines.collect::<String>())
}

/// How many columns of the terminal to draw in.
pub fn width() -> usize {
    textwrap::termwidth().clamp(40, 100)
}

/// Wraps painted text to the terminal's width. `lead` starts the first line, and the other lines
/// are indented by as much.
pub fn wrap(lead: &str, painted: &str) -> String {
    let hanging = " ".repeat(textwrap::core::display_width(lead));
    wrap_with(lead, &hanging, painted)
}

/// As [`wrap`], with `hanging` at the start of every line but the first.
pub fn wrap_with(lead: &str, hanging: &str, painted: &str) -> String {
    // A path or a flag must stay in one piece, to be copied.
    let options = textwrap::Options::new(width())
        .word_separator(WordSeparator::Custom(words))
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .break_words(false);
    textwrap::fill(painted, options.initial_indent(lead).subsequent_indent(hanging)) + "\n"
}

/// Splits a line at its spaces, and between the words of scripts that are written without spaces.
fn words(line: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
    let is_unspaced = |c: char| is_cjk(c) || THAI_AND_LAO.contains(&c);
    let mut words = Vec::new();
    let mut start = 0;
    for word in WordSeparator::AsciiSpace.find_words(line) {
        let spaced = &line[start..][..word.len() + word.whitespace.len()];
        start += spaced.len();
        let is_path = spaced.contains('/') && spaced.contains('.');
        let mut rest = spaced;
        if spaced.contains(is_unspaced) && !is_path && spaced.len() <= LONGEST_RUN {
            let mut end = 0;
            for piece in WordSeparator::UnicodeBreakProperties.find_words(spaced) {
                if end > 0 && (rest[..end].contains(is_unspaced) || piece.contains(is_unspaced)) {
                    words.push(Word::from(&rest[..end]));
                    (rest, end) = (&rest[end..], 0);
                }
                end += piece.word.len() + piece.whitespace.len();
            }
        }
        words.push(Word::from(rest));
    }
    Box::new(words.into_iter())
}

/// `label: text`, wrapped.
pub fn labelled(style: Style, label: &str, text: &str) -> String {
    wrap(&format!("{} ", paint(style.bold(), format!("{label}:"))), &paint(PLAIN, text))
}

/// A blank line, a title and the first `most` lines. Empty if there are no lines.
pub(super) fn list(title: &str, lines: &[String], most: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let mut out = format!("\n{}\n", paint(WARY.bold(), title));
    for line in lines.iter().take(most) {
        out += &format!("  {}\n", one_line(line));
    }
    if lines.len() > most {
        out += &format!("  … and {} more\n", lines.len() - most);
    }
    out
}
