//! Text on its way in (any encoding becomes UTF-8) and on its way out (nothing
//! invisible reaches a terminal).

mod decode;
mod order;
mod saved;
mod syntax;
mod visible;

use unicode_normalization::UnicodeNormalization;

pub use decode::{code_page, decode, is_marked_or_wide, tidy};
pub use order::natural;
pub use saved::{Saved, guess_warning};
pub use syntax::Syntax;
pub use visible::{for_shell, one_line, shorten, visible};

/// One spelling for letters with accents, which macOS and Windows-1258 write in parts.
pub fn composed(text: &str) -> String {
    text.nfc().collect()
}

/// Without the differences that nobody means: full-width letters, unseen characters, kinds and runs of space.
pub fn plain(text: &str) -> String {
    let seen: String = text
        .nfkc()
        .filter(|&character| character.is_whitespace() || !visible::is_unseen(character))
        .collect();
    seen.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `1 test`, `2 tests`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
