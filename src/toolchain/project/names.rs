//! What the name of a file or a folder says about it. An "aside" is something that is handed in
//! beside the solution: a test, a starter, an example or a backup.

use crate::toolchain::without_txt;

/// Anywhere in a name, one of these marks a backup.
const BACKUP_WORDS: [&str; 4] = ["old", "backup", "backups", "bak"];
/// These mark something other than the solution, but only where they stand out: a folder called
/// `Lab Test 1` may well hold it.
const ASIDE_WORDS: [&str; 9] = [
    "starter",
    "starters",
    "template",
    "templates",
    "skeleton",
    "test",
    "tests",
    "example",
    "examples",
];

/// Whether a folder's name marks an aside, as do `tests`, `lab - Copy` and `lab3_old`.
pub fn is_aside_folder(name: &str) -> bool {
    let name = name.to_lowercase();
    let last_part = name.rsplit(" - ").next().unwrap_or(&name);
    last_part == "copy"
        || ASIDE_WORDS.contains(&last_part)
        || words(&name).iter().any(|word| BACKUP_WORDS.contains(&word.as_str()))
}

/// Whether a file's stem marks an aside, as do `test2`, `sum_test` and `hw_backup`.
pub fn is_aside_file(stem: &str) -> bool {
    let words = words(stem);
    let is_marker = |word: &String| ASIDE_WORDS.iter().chain(&BACKUP_WORDS).any(|one| one == word);
    words.first().is_some_and(is_marker) || words.last().is_some_and(is_marker)
}

/// Whether a name may be that of a test, a backup or a copy. This looser rule only breaks ties and
/// delays a file's use.
pub fn may_be_aside(name: &str) -> bool {
    is_aside_file(name) || matches!(&words(name)[..], [_, .., last] if last == "copy")
}

/// Whether a name is that of a C library header which people also give to headers of their own.
pub fn is_standard_header(name: &str) -> bool {
    const STEMS: &str = "assert ctype limits math memory stdio stdlib string strings time";
    STEMS.split(' ').any(|standard| standard.eq_ignore_ascii_case(stem(name)))
}

/// A name up to its first dot.
pub fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

/// Takes off Notepad's `.txt`, a browser's ` (1)`, and the `-2` that Canvas adds to a name which it
/// has seen before.
pub fn original_name(name: &str, is_from_canvas: bool) -> String {
    let name = without_txt(name);
    let (mut original, extension) = name.split_at(stem(name).len());
    if is_from_canvas {
        original = without_number(original, "-", "");
    }
    format!("{}{extension}", without_number(original, " (", ")"))
}

fn without_number<'a>(stem: &'a str, before: &str, after: &str) -> &'a str {
    match stem.strip_suffix(after).and_then(|rest| rest.rsplit_once(before)) {
        Some((start, number)) if number.parse::<u8>().is_ok() => start,
        _ => stem,
    }
}

fn words(name: &str) -> Vec<String> {
    let words = name.split(|character: char| !character.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}
