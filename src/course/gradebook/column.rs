//! Picks the gradebook's column that `--column` names.

use crate::course::sheet::{Sheet, title_key};
use crate::support::error::{Error, Result};

/// The one of `columns` whose title is `wanted`, or else the only one that has those words.
pub fn choose(sheet: &Sheet, wanted: Option<&str>, columns: &[usize]) -> Result<usize> {
    if columns.is_empty() {
        let cause = format!("{} has no column for an assignment", sheet.name);
        let remedy = "publish the assignment and export the sheet again, or pass --column";
        return Err(Error::input(cause).remedy(remedy));
    }
    let wanted = title_key(wanted.unwrap_or_default());
    let only = |fits: &dyn Fn(&str) -> bool| {
        let mut fitting = columns.iter().copied().filter(|&column| fits(&sheet.header[column]));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let is_exact =
        |title: &str| !wanted.is_empty() && (title == wanted || without_id(title) == Some(&wanted));
    only(&is_exact).or_else(|| only(&|title| has_words(title, &wanted))).ok_or_else(|| {
        let titles: Vec<_> =
            columns.iter().map(|&column| format!("\"{}\"", sheet.titles[column])).collect();
        Error::input(format!("cannot tell which column of {} to fill", sheet.name))
            .remedy(format!("pass --column with one of: {}", titles.join(", ")))
    })
}

/// The name in a title such as Canvas's `Lab 3 (8812)`, if the title ends in an id.
pub fn without_id(title: &str) -> Option<&str> {
    let (name, id) = title.strip_suffix(')')?.rsplit_once('(')?;
    id.parse::<u64>().is_ok().then(|| name.trim_end())
}

/// `Lab 1` is no part of `Lab 10`.
fn has_words(title: &str, words: &str) -> bool {
    let is_in_word = |character: char| character.is_ascii_alphanumeric();
    let run_together =
        |left: &str, right: &str| left.ends_with(is_in_word) && right.starts_with(is_in_word);
    title.match_indices(words).any(|(start, _)| {
        !run_together(&title[..start], words) && !run_together(words, &title[start + words.len()..])
    })
}
