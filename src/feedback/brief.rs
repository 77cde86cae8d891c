//! Tells long data in a few words and with its length, which is often the clue: "`a` 32,769 times".

use crate::support::text;

/// Data with no more lines than this, and none wider, can be shown as it is.
const MOST_LINES: usize = 10;
const WIDEST: usize = 68;
/// How many lines are told from the start and from the end of data that has more.
const FIRST_LINES: usize = 4;
const LAST_LINES: usize = 2;
/// A sequence is told as at most this many stretches, or else by its two ends.
const MOST_STRETCHES: usize = 4;
const LONGEST_UNIT: usize = 8;
/// A pattern shorter than this is written out, as is a stretch with no pattern up to twice as long.
const SHORTEST_RUN: usize = 8;

/// A line for each line that is told. Pieces of the data stand between backticks. `None` if the
/// data is short.
pub fn describe(data: &[u8]) -> Option<String> {
    let data = data.strip_suffix(b"\n").unwrap_or(data);
    let lines: Vec<_> = data.split(|&byte| byte == b'\n').collect();
    if lines.len() <= MOST_LINES && !lines.iter().any(|line| is_wide(line)) {
        return None;
    }
    let mut blocks: Vec<&[&[u8]]> = Vec::new();
    for equal in lines.chunk_by(|a, b| a == b) {
        blocks.extend(equal.chunks(if equal.len() > 3 { equal.len() } else { 1 }));
    }
    let tell = |block: &&[&[u8]]| match block.len() {
        1 => line(block[0]),
        times => format!("{} lines, each {}", grouped(times), line(block[0])),
    };
    let mut told: Vec<String> = Vec::new();
    if blocks.len() <= MOST_LINES {
        told.extend(blocks.iter().map(tell));
    } else {
        told.extend(blocks[..FIRST_LINES].iter().map(tell));
        told.push(format!("… ({} lines in all)", grouped(lines.len())));
        told.extend(blocks[blocks.len() - LAST_LINES..].iter().map(tell));
    }
    Some(told.join("\n") + "\n")
}

/// 32769 as `32,769`.
pub(super) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

fn is_wide(line: &[u8]) -> bool {
    line.len() > WIDEST && String::from_utf8_lossy(line).chars().nth(WIDEST).is_some()
}

fn line(bytes: &[u8]) -> String {
    if bytes.is_empty() {
        return "(empty)".into();
    }
    if !is_wide(bytes) {
        return quoted(bytes);
    }
    let words = bytes.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let words: Vec<_> = words.collect();
    match words.len() {
        0 => string(bytes),
        1..=MOST_STRETCHES => {
            let tell = |word: &&[u8]| if word.len() > 24 { string(word) } else { quoted(word) };
            words.iter().map(tell).collect::<Vec<_>>().join("; a space; ")
        }
        _ => list(&words),
    }
}

fn string(bytes: &[u8]) -> String {
    let Ok(text) = std::str::from_utf8(bytes) else {
        return sequence(bytes, "bytes", |part| part.to_vec(), |_| 0);
    };
    let characters: Vec<_> = text.chars().collect();
    sequence(&characters, "characters", |part| String::from_iter(part).into_bytes(), |_| 0)
}

fn list(words: &[&[u8]]) -> String {
    let are_numbers = words.iter().all(|word| {
        word.iter().any(u8::is_ascii_digit)
            && word.iter().all(|byte| byte.is_ascii_digit() || b"-.".contains(byte))
    });
    let noun = if are_numbers { "numbers" } else { "words" };
    sequence(words, noun, |part| part.join(&b' '), counting_length)
}

/// How many of the first words are integers that rise or fall by one fixed step.
fn counting_length(words: &[&[u8]]) -> usize {
    let integer = |word: &[u8]| std::str::from_utf8(word).ok()?.parse::<i64>().ok();
    let step = |pair: &[&[u8]]| integer(pair[1])?.checked_sub(integer(pair[0])?);
    let first = words.get(..2).and_then(step).filter(|&step| step != 0);
    first.map_or(0, |_| 1 + words.windows(2).take_while(|pair| step(pair) == first).count())
}

/// A part of a sequence.
enum Stretch<'a, T> {
    Plain(&'a [T]),
    Repeated { unit: &'a [T], times: usize },
    Counting(&'a [T]),
}

/// `write` gives the text of some items, and `counting` is as [`counting_length`].
fn sequence<T: PartialEq>(
    items: &[T],
    noun: &str,
    write: impl Fn(&[T]) -> Vec<u8>,
    counting: impl Fn(&[T]) -> usize,
) -> String {
    let quote = |part: &[T]| quoted(&write(part));
    let length = format!("{} {noun}", grouped(items.len()));
    let tell = |stretch: &Stretch<T>| match *stretch {
        Stretch::Plain(part) => quote(part),
        Stretch::Repeated { unit, times } => format!("{} {} times", quote(unit), grouped(times)),
        Stretch::Counting(part) => {
            format!("{} and so on to {}", quote(&part[..3]), quote(&part[part.len() - 1..]))
        }
    };
    match stretches(items, counting).as_deref() {
        Some([only @ Stretch::Repeated { unit: [_], .. }]) if noun == "characters" => tell(only),
        Some(all) => {
            format!("{} ({length})", all.iter().map(tell).collect::<Vec<_>>().join(", then "))
        }
        None => {
            let fits = |&count: &usize| write(&items[..count]).len() <= 20;
            let shown = (2..=items.len() / 3).take_while(fits).last().unwrap_or(1);
            let [start, end] = [&items[..shown], &items[items.len() - shown.div_ceil(2)..]];
            format!("{} … {} ({length})", quote(start), quote(end))
        }
    }
}

/// `None` if the items are not just a few patterns with little between them.
fn stretches<T: PartialEq>(
    items: &[T],
    counting: impl Fn(&[T]) -> usize,
) -> Option<Vec<Stretch<'_, T>>> {
    let mut all = Vec::new();
    let (mut plain_start, mut at) = (0, 0);
    while at < items.len() {
        match pattern_at_start(&items[at..], &counting) {
            Some((pattern, length)) => {
                all.extend((plain_start < at).then(|| Stretch::Plain(&items[plain_start..at])));
                all.push(pattern);
                at += length;
                plain_start = at;
            }
            None => at += 1,
        }
        if at - plain_start > 2 * SHORTEST_RUN || all.len() > MOST_STRETCHES {
            return None;
        }
    }
    all.extend(
        (0 < plain_start && plain_start < at).then(|| Stretch::Plain(&items[plain_start..])),
    );
    Some(all).filter(|all| (1..=MOST_STRETCHES).contains(&all.len()))
}

/// The longest pattern that the items start with, and its length.
fn pattern_at_start<T: PartialEq>(
    items: &[T],
    counting: impl Fn(&[T]) -> usize,
) -> Option<(Stretch<'_, T>, usize)> {
    let counted = counting(items);
    let mut best = (Stretch::Counting(&items[..counted]), counted);
    for unit in (1..=LONGEST_UNIT).map_while(|length| items.get(..length)) {
        // Within a long repetition, another unit could only repeat the first.
        if best.1 > 4 * LONGEST_UNIT {
            break;
        }
        let times = items.chunks_exact(unit.len()).take_while(|chunk| *chunk == unit).count();
        if times > 2 && times * unit.len() > best.1 {
            best = (Stretch::Repeated { unit, times }, times * unit.len());
        }
    }
    Some(best).filter(|(_, length)| *length >= SHORTEST_RUN)
}

fn quoted(bytes: &[u8]) -> String {
    let shown = text::one_line(bytes).replace('`', "\\x60");
    format!("`{}`", text::shorten(&shown, 1, WIDEST).trim_end_matches('\n'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told(data: impl AsRef<[u8]>) -> String {
        describe(data.as_ref()).unwrap_or_default().trim_end().into()
    }

    fn spaced(numbers: impl Iterator<Item = usize>, space: &str) -> String {
        numbers.map(|number| format!("{number}{space}")).collect()
    }

    #[test]
    fn short_data_is_not_described() {
        for data in ["", "\n", &"é".repeat(WIDEST), &"1\n".repeat(MOST_LINES)] {
            assert_eq!(describe(data.as_bytes()), None);
        }
    }

    #[test]
    fn a_long_string_is_told_by_its_runs_and_its_length() {
        assert_eq!(told("a".repeat(32_769) + "\nab\n"), "`a` 32,769 times\n`ab`");
        assert_eq!(
            told("a".repeat(999) + "b" + &"xy".repeat(50)),
            "`a` 999 times, then `b`, then `xy` 50 times (1,100 characters)"
        );
        assert_eq!(told(format!("3 {}", "é".repeat(70))), "`3`; a space; `é` 70 times");
        assert_eq!(told([0xff; 100]), "`\\xff` 100 times (100 bytes)");
        assert_eq!(
            told(spaced(0..100, "")),
            "`01234567891011121314` … `9596979899` (190 characters)"
        );
    }

    #[test]
    fn a_long_list_is_told_by_its_runs_and_its_length() {
        assert_eq!(told("7 ".repeat(1000)), "`7` 1,000 times (1,000 numbers)");
        assert_eq!(
            told(spaced(0..32_768, " ") + "-32768"),
            "`0 1 2` and so on to `32767`, then `-32768` (32,769 numbers)"
        );
        assert_eq!(
            told(spaced((0..100).map(|n| n * n), " ")),
            "`0 1 4 9 16 25 36 49` … `9216 9409 9604 9801` (100 numbers)"
        );
    }

    #[test]
    fn many_lines_are_told_by_their_ends_and_their_number() {
        assert_eq!(
            told(format!("5000\n{}", "1 2\n".repeat(5000))),
            "`5000`\n5,000 lines, each `1 2`"
        );
        assert_eq!(
            told(spaced(1..1001, "\n")),
            "`1`\n`2`\n`3`\n`4`\n… (1,000 lines in all)\n`999`\n`1000`"
        );
    }
}
