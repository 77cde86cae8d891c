//! The forms in which ids and names are compared.

use std::collections::BTreeSet;

use crate::support::text;

/// An id without what a spreadsheet adds: a guard of `'` or `="..."`, separators
/// of thousands, or decimals that are zero.
pub fn bare_id(cell: &str) -> String {
    let plain = text::plain(cell);
    let id = plain.trim_start_matches(['\'', '=']).trim_matches('"');
    let groups: Vec<_> = id.split([',', '.', ' ', '\'']).collect();
    let is_digits = |group: &&str| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit());
    if !groups.iter().all(is_digits) {
        return id.into();
    }
    let whole = match groups.split_last() {
        Some((&("0" | "00"), whole)) if !whole.is_empty() => whole,
        _ => &groups,
    };
    match whole {
        [only] => (*only).into(),
        [first, rest @ ..] if first.len() <= 3 && rest.iter().all(|group| group.len() == 3) => {
            whole.concat()
        }
        _ => id.into(),
    }
}

/// Case does not count, nor do leading zeros, which a spreadsheet drops.
pub fn id_key(id: &str) -> String {
    let id = bare_id(id).to_lowercase();
    id.parse::<u128>().map_or(id, |number| number.to_string())
}

/// A name as Canvas puts it in a file's name: in lower case, with no spaces or punctuation.
pub fn name_key(name: &str) -> String {
    words(name).concat()
}

/// The same for `Example One` and `One, Example`.
pub fn sorted_words(name: &str) -> String {
    let mut words = words(name);
    words.sort();
    words.join(" ")
}

/// Whether two names could be one person's: in another order, run together, or with a word more.
pub fn names_agree(first: &str, second: &str) -> bool {
    let (first, second) = (words(first), words(second));
    let is_within = |part: &[String], whole: &[String]| {
        let joined = whole.concat();
        let is_run_together = part.concat().len() == joined.len()
            && whole.len() == 1
            && part.iter().all(|word| joined.contains(word.as_str()));
        let whole: BTreeSet<_> = whole.iter().collect();
        !part.is_empty() && (is_run_together || part.iter().all(|word| whole.contains(word)))
    };
    first.concat() == second.concat() || is_within(&first, &second) || is_within(&second, &first)
}

/// Moodle drops apostrophes from a folder's name, so they part no words.
fn words(name: &str) -> Vec<String> {
    let name = text::plain(name).to_lowercase().replace(['\'', '’'], "");
    let words = name.split(|character: char| character == ' ' || character.is_ascii_punctuation());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_the_same_however_a_spreadsheet_spelt_it() {
        for spelling in ["650101", "0650101", "650101.0", "650,101.00", "650 101", "=\"650101\""] {
            assert_eq!(id_key(spelling), "650101", "{spelling}");
        }
        for other in ["1.1", "65.01", "6501.101", "a.0"] {
            assert_eq!(id_key(other), other);
        }
    }

    #[test]
    fn names_agree_in_any_order_but_not_by_one_shared_word() {
        assert!(names_agree("oneexample", "Example One"));
        assert!(names_agree("Example OBrien Jr", "O'Brien_Jr, Example B."));
        assert!(!names_agree("Example One", "Example Two"));
        assert!(!names_agree("Example One", ""));
    }
}
