//! Reads `NAME.args`: words that are quoted as in a shell, with nothing expanded.

use crate::problem::Location;
use crate::support::error::{Error, Place, Result};
use crate::support::text;
use crate::support::units::Size;

/// Even with a pointer for each word, this much is within what the kernel passes to any program.
const LARGEST: Size = Size::kib(16);

pub fn read(file: &Location) -> Result<Vec<String>> {
    let written = text::decode(&file.read(LARGEST)?);
    let error = |cause: &str| Error::input(cause).at(Place::new(file, None));
    if written.contains('\0') {
        return Err(error("an argument cannot hold a NUL byte").remedy("save the file as text"));
    }
    split(&written).ok_or_else(|| {
        error("a quotation mark in the arguments is not closed")
            .remedy("close it, or put a \\ before it")
    })
}

/// `None` if a quotation is not closed.
fn split(written: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut rest = written.chars().peekable();
    let mut word: Option<String> = None;
    while let Some(next) = rest.next() {
        match next {
            '\\' if rest.next_if_eq(&'\n').is_some() => {}
            '\\' => word.get_or_insert_default().push(rest.next().unwrap_or('\\')),
            '\'' | '"' => {
                let word = word.get_or_insert_default();
                while rest.next_if_eq(&next).is_none() {
                    let inner = rest.next()?;
                    let may_escape = next == '"' && inner == '\\';
                    let escaped = rest.next_if(|after| may_escape && "\"\\".contains(*after));
                    word.push(escaped.unwrap_or(inner));
                }
            }
            _ if next.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(next),
        }
    }
    words.extend(word);
    Some(words)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn words_are_quoted_as_in_a_shell_and_never_expanded() {
        let words = split("-n  3\n'a b' \"c \\\"d\\e\" '' f\\ g \\\n *.txt $HOME").unwrap();
        assert_eq!(words, ["-n", "3", "a b", "c \"d\\e", "", "f g", "*.txt", "$HOME"]);
        assert_eq!(split("it's"), None);
    }

    proptest! {
        #![proptest_config(crate::seeded(64))]

        #[test]
        fn arguments_read_back_as_they_are_shown(words in prop::collection::vec("[ -~]*", 0..5)) {
            let shown: Vec<_> = words.iter().map(|word| text::for_shell(word)).collect();
            prop_assert_eq!(split(&shown.join(" ")), Some(words));
        }
    }
}
