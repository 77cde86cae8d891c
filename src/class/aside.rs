//! Names that mark a file or a folder as something other than the solution.

const WORDS: [&str; 14] = [
    "starter",
    "starters",
    "template",
    "templates",
    "skeleton",
    "test",
    "tests",
    "example",
    "examples",
    "old",
    "backup",
    "backups",
    "bak",
    "copy",
];

/// As `tests` or `lab - Copy`.
pub fn is_aside(name: &str) -> bool {
    is_word(name.rsplit(" - ").next().unwrap_or(name))
}

/// As `lab3_old` or `test2.c`; but `Lab Test 1` may well hold the solution.
pub fn may_be_aside(name: &str) -> bool {
    name.split(|character: char| !character.is_alphabetic()).any(is_word)
}

fn is_word(word: &str) -> bool {
    WORDS.iter().any(|known| word.eq_ignore_ascii_case(known))
}
