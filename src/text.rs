//! Text on its way in (any encoding becomes UTF-8) and on its way out (nothing
//! invisible reaches a terminal).

mod code;
mod decode;
mod order;
mod visible;

pub use code::literal_or_comment;
pub use decode::{code_page, decode, is_marked_or_wide, tidy};
pub use order::natural;
pub use visible::{for_shell, one_line, shorten, visible};

/// `1 test`, `2 tests`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
