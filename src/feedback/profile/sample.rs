//! Reads the lines that `sampler.c` prints, and turns their addresses into lines of the source.

use std::collections::BTreeMap;

use crate::judging::crash::SourceLine;
use crate::support::error::Result;
use crate::support::units::Size;
use crate::toolchain::{Source, Symbols};

/// As in `sampler.c`.
const MOST_FRAMES: usize = 64;
/// One frame may stand for any number of inlined calls.
const MOST_CALLS: usize = 256;
/// A program can print lines of this form itself, so only the last so many are read.
const MOST_SAMPLES: usize = 10_000;
/// Stands for a function of a shared library, whose name is not known.
const SHARED: &str = "?";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Its weight is microseconds of CPU time.
    Time,
    /// Its weight is the bytes by which the heap's peak rose.
    Heap,
    /// A signal ended the program here.
    Crash,
}

pub struct Sample<'a> {
    pub kind: Kind,
    pub weight: u64,
    pub stack: Size,
    /// The student's lines that were under way, innermost first.
    pub lines: Vec<SourceLine<'a>>,
    /// Whether `lines` goes all the way out to `main`.
    pub is_whole: bool,
    /// The library functions that the innermost line was in, outermost first, by their last names
    /// with spaces between: `erase _M_erase move ?`. It is empty if the line itself was running.
    pub library_calls: String,
}

/// A sample as it was printed.
struct Printed {
    kind: Kind,
    weight: u64,
    stack: Size,
    addresses: Vec<u64>,
}

/// One frame of a stack.
#[derive(Clone)]
enum Call<'a> {
    Student(SourceLine<'a>),
    Library(String),
}

impl<'a> Sample<'a> {
    /// The line from which a function calls itself, if there are at least so many such calls.
    pub fn recursive_call(&self, calls: usize) -> Option<SourceLine<'a>> {
        let mut counts = BTreeMap::new();
        for &line in &self.lines {
            *counts.entry(line).or_insert(0) += 1;
        }
        let (most_repeated, count) = counts.into_iter().max_by_key(|&(_, count)| count)?;
        (count >= calls).then_some(most_repeated)
    }
}

pub fn read_all<'a>(
    stderr: &str,
    symbols: &Symbols,
    source: &'a Source,
) -> Result<Vec<Sample<'a>>> {
    let printed: Vec<_> = stderr.lines().rev().filter_map(parse).take(MOST_SAMPLES).collect();
    let addresses = printed.iter().flat_map(|sample| sample.addresses.iter().copied());
    let mut calls_at = BTreeMap::from([(0, vec![Call::Library(SHARED.into())])]);
    for (address, frames) in symbols.frames(&addresses.filter(|&at| at != 0).collect())? {
        let calls = frames.iter().map(|frame| {
            let library = || Call::Library(last_name(&frame.function));
            SourceLine::mentioned_in(&frame.place, source).map_or_else(library, Call::Student)
        });
        calls_at.insert(address, calls.collect());
    }
    Ok(printed.iter().rev().map(|sample| resolve(sample, &calls_at)).collect())
}

fn parse(line: &str) -> Option<Printed> {
    let words = line.strip_prefix("@sample ")?.split(' ').take(3 + MOST_FRAMES);
    let numbers: Option<Vec<_>> = words.map(|word| u64::from_str_radix(word, 16).ok()).collect();
    let [kind, weight, stack, ref addresses @ ..] = numbers?[..] else { return None };
    let kind = match kind {
        1 => Kind::Time,
        2 => Kind::Heap,
        3 => Kind::Crash,
        _ => return None,
    };
    Some(Printed { kind, weight, stack: Size(stack), addresses: addresses.to_vec() })
}

fn resolve<'a>(printed: &Printed, calls_at: &BTreeMap<u64, Vec<Call<'a>>>) -> Sample<'a> {
    let (mut lines, mut library_calls) = (Vec::new(), Vec::new());
    let mut calls = printed.addresses.iter().filter_map(|address| calls_at.get(address)).flatten();
    for call in calls.by_ref().take(MOST_CALLS) {
        match call {
            Call::Student(line) => lines.push(*line),
            Call::Library(name) if lines.is_empty() => library_calls.push(name.as_str()),
            Call::Library(_) => {}
        }
    }
    library_calls.reverse();
    Sample {
        kind: printed.kind,
        weight: printed.weight,
        stack: printed.stack,
        lines,
        is_whole: printed.addresses.len() < MOST_FRAMES && calls.next().is_none(),
        library_calls: library_calls.join(" "),
    }
}

/// A function's name without its type, its scope and its parameters: `erase` for
/// `std::vector<int>::erase(iterator)`.
fn last_name(function: &str) -> String {
    // For inlined Rust, GNU addr2line may give the name of the student's function around it.
    if function.starts_with("main::") {
        return "_".into();
    }
    let mut name = String::new();
    let mut depth = 0_usize;
    for character in function.chars() {
        let is_of_operator = ["operator", "operator<", "operator>", "operator-"]
            .iter()
            .any(|start| depth == 0 && name.ends_with(start));
        match character {
            '<' | '>' if is_of_operator => name.push(character),
            '<' => depth += 1,
            '>' => depth = depth.saturating_sub(1),
            '(' if depth == 0 => break,
            _ if depth == 0 => name.push(character),
            _ => {}
        }
    }
    name.trim_end().rsplit([':', ' ']).next().unwrap_or_default().into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_function_is_known_by_its_last_name() {
        for (function, name) in [
            ("std::vector<int, std::allocator<int> >::vector(std::vector<int> const&)", "vector"),
            ("std::basic_string<char> std::operator+<char, traits<char> >(char*)", "operator+"),
            ("std::ostream::operator<<(int)", "operator<<"),
            ("int* std::__copy_move<false, true>::__copy_m<int>(int const*)", "__copy_m"),
            ("nth<core::str::iter::Chars>", "nth"),
            ("<alloc::vec::Vec<T> as core::clone::Clone>::clone", "clone"),
            ("main::count", "_"),
        ] {
            assert_eq!(super::last_name(function), name);
        }
    }
}
