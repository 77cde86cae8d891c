//! Text on its way in, where any encoding becomes UTF-8, and on its way out, where nothing
//! invisible may reach a terminal.

mod decode;
mod order;
mod saved;
mod syntax;
mod visible;

use unicode_normalization::UnicodeNormalization;

pub use decode::{code_page, decode, is_marked_or_wide, tidy};
pub use order::natural;
pub use saved::{Saved, guess_warning};
pub use syntax::{Syntax, is_word_character, words};
pub use visible::{for_shell, one_line, shorten, visible};

/// Unicode's composed form (NFC). macOS and Windows-1258 write an accented letter in parts.
pub fn composed(text: &str) -> String {
    text.nfc().collect()
}

/// Text without the differences that nobody intends: full-width letters become ordinary ones,
/// invisible characters go, and each run of white space becomes one space.
pub fn plain(text: &str) -> String {
    let seen: String = text
        .nfkc()
        .filter(|&character| character.is_whitespace() || !visible::is_invisible(character))
        .collect();
    seen.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `1 test`, `2 tests`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
