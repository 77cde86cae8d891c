//! Finds the call, the allocation or the array that takes a program's memory. The run may be on a
//! hidden test, so the only sizes that are told are those of the source's own arrays.

use regex_lite::Regex;

use super::costs;
use super::endless::runaway_recursion;
use super::profile::{self, Kind, Profile, Profiler};
use crate::judging::crash::{Crash, SourceLine, code_only};
use crate::support::error::Result;
use crate::support::units::Size;
use crate::toolchain::{Source, Variable};

/// Where most of the memory is.
#[derive(Clone, Copy, PartialEq)]
pub enum Area {
    Stack,
    /// In one request.
    HeapAtOnce,
    HeapByDegrees,
    Globals,
}

/// Whatever holds half of the limit is to blame.
pub fn area(profile: &Profile, limit: Size) -> Area {
    let half = limit.0 / 2;
    let requests = profile.of_kind(Kind::Heap);
    let heap = profile::weight(&requests);
    let stack = profile.deepest().map_or(0, |sample| sample.stack.0);
    let steps = requests.iter().filter(|request| request.weight > 0).count();
    match (stack.max(heap) < half, stack > heap, steps) {
        (true, ..) => Area::Globals,
        (_, true, _) => Area::Stack,
        // A vector that doubles takes at least this many steps.
        (.., 5..) => Area::HeapByDegrees,
        _ => Area::HeapAtOnce,
    }
}

pub fn locate(
    profiler: &Profiler,
    profile: &Profile,
    source: &Source,
    limit: Size,
) -> Result<Option<Crash>> {
    Ok(match area(profile, limit) {
        Area::Stack => on_stack(profile, source),
        Area::HeapAtOnce | Area::HeapByDegrees => on_heap(profile, source, limit),
        Area::Globals => largest_global(&profiler.symbols().variables()?, source, limit),
    })
}

fn on_stack(profile: &Profile, source: &Source) -> Option<Crash> {
    if let Some(call) = runaway_recursion(profile) {
        let cause = "The recursion through this call goes so deep that its stack takes most of \
                     the memory. Each call that has not returned keeps all its local variables.";
        return call.at_fault(source, cause);
    }
    let last_line = *profile.of_kind(Kind::Time).last()?.lines.first()?;
    match local_array_used_on(last_line, source) {
        Some(array) => array.at_fault(source, "Local arrays such as this take most of the memory."),
        None => last_line
            .at_fault(source, "Its local arrays take most of the memory, which runs out here."),
    }
}

/// The declaration of the local array with the most dimensions among those that a line indexes.
fn local_array_used_on<'a>(line: SourceLine<'a>, source: &Source) -> Option<SourceLine<'a>> {
    let code = code_only(source, line.file);
    let lines: Vec<_> = code.lines().take(line.number).collect();
    let indexed = Regex::new(r"(\w+)\s*((?:\[[^\[\]]*\]\s*)+)").ok()?;
    let uses = indexed.captures_iter(lines.last()?);
    let name = uses.max_by_key(|found| found[2].matches('[').count())?.get(1)?.as_str();
    let declaration = Regex::new(&format!(r"^\s*(\w+\s+)+([^=()]*,\s*)?{name}\s*\[")).ok()?;
    let statement = Regex::new(r"^\s*(else|return|do|case|delete|throw)\b").ok()?;
    let declares = |line: &&str| declaration.is_match(line) && !statement.is_match(line);
    let index = lines.iter().rposition(declares)?;
    let count = |bracket| lines[..index].iter().flat_map(|line| line.matches(bracket)).count();
    let is_local = count('{') > count('}') && !lines[index].contains("static");
    is_local.then_some(SourceLine { number: index + 1, ..line })
}

fn on_heap(profile: &Profile, source: &Source, limit: Size) -> Option<Crash> {
    let hot = profile::hottest(&profile.of_kind(Kind::Heap))?;
    let is_at_once = hot.samples.iter().any(|request| request.weight > limit.0);
    let mut cause = match (is_at_once, hot.share >= 0.5) {
        (true, _) => format!("This line asks for more than the limit of {limit} at once."),
        (_, true) => "This line asks for most of the memory that the program holds.".into(),
        _ => "This line asks for more memory than any other.".into(),
    };
    if let Some(advice) = costs::needless_copy(&hot, source) {
        cause = format!("{cause} {advice}");
    }
    hot.line.at_fault(source, cause)
}

fn largest_global(variables: &[Variable], source: &Source, limit: Size) -> Option<Crash> {
    let total = variables.iter().fold(0, |sum: u64, variable| sum.saturating_add(variable.size.0));
    let largest = variables.iter().max_by_key(|variable| variable.size)?;
    let (name, line) = declaration(&largest.name, source).filter(|_| total >= limit.0 / 2)?;
    let in_mib = |bytes: u64| format!("{} MiB", bytes >> 20);
    let with_others = match (total - largest.size.0) >> 20 {
        0 => String::new(),
        _ => format!(", and the global variables {} in all", in_mib(total)),
    };
    let size = in_mib(largest.size.0);
    line.at_fault(source, format!("`{name}` takes {size}{with_others}; the limit is {limit}."))
}

/// A variable's name in the source, and the first line that has it outside a list of parameters.
/// The compiler may have put more around the name, as in `main::table` or `table.0`.
fn declaration<'a>(symbol: &'a str, source: &'a Source) -> Option<(&'a str, SourceLine<'a>)> {
    let words = symbol.rsplit(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let is_name = |word: &&str| word.starts_with(|first: char| !first.is_ascii_digit());
    words.filter(is_name).find_map(|name| {
        let mention = Regex::new(&format!(r"^([^(]*\([^()]*\))*[^(]*\b{name}\b")).ok()?;
        source.files().keys().find_map(|file| {
            let index = code_only(source, file).lines().position(|line| mention.is_match(line))?;
            Some((name, SourceLine { file, number: index + 1 }))
        })
    })
}
