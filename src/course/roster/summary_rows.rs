//! Tells a roster's totals and closing remarks from its students.

use std::collections::HashSet;

use crate::course::matching::Entry;
use crate::support::text;

/// What a row of figures is labelled, in lower case.
const LABELS: [&str; 24] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "total students",
    "number of students",
    "students",
    "sum",
    "count",
    "average",
    "overall average",
    "mean",
    "median",
    "summe",
    "gesamt",
    "totale",
    "итого",
    "รวม",
    "รวมทั้งหมด",
    "tổng",
    "tổng cộng",
    "合計",
    "合计",
    "總計",
];

/// The lines of the rows that seem to be no student's. `id_column` is among [`Entry::ids`].
pub fn find(entries: &[Entry], id_column: Option<usize>) -> HashSet<usize> {
    let id_of = |entry: &Entry| id_column.map_or(String::new(), |column| entry.ids[column].clone());
    let has_label =
        |entry: &Entry| is_label(&entry.name) || entry.ids.iter().any(|id| is_label(id));
    let unlabelled = || entries.iter().filter(|entry| !has_label(entry));

    // A student called Sum or Mean has an id as long as a classmate's, which a count is not.
    let id_lengths: HashSet<_> = unlabelled().map(|entry| id_of(entry).len()).collect();
    let has_ordinary_id = |entry: &Entry| {
        let id = id_of(entry);
        !id.is_empty() && !is_label(&id) && id_lengths.contains(&id.len())
    };
    let labelled = entries.iter().filter(|entry| has_label(entry) && !has_ordinary_id(entry));

    // In any language: below students who all have numbers, a row with neither a number nor a name.
    let is_number = |id: &str| id.contains(|c: char| c.is_ascii_digit()) && !id.contains(' ');
    let is_remark =
        |entry: &&Entry| !is_number(&id_of(entry)) && !entry.name.contains(char::is_alphabetic);
    let remark_count = entries.iter().rev().take_while(is_remark).count();
    let (students, remarks) = entries.split_at(entries.len() - remark_count);
    let all_have_numbers = students.len() > 1 && students.iter().all(|one| is_number(&id_of(one)));

    labelled.chain(remarks.iter().filter(|_| all_have_numbers)).map(|entry| entry.line).collect()
}

/// Figures and punctuation around the label do not count, as in `Total: 25`.
fn is_label(cell: &str) -> bool {
    let cell = text::plain(cell).to_lowercase();
    let is_figure = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let words = cell.split(|character: char| character == ' ' || character.is_ascii_punctuation());
    LABELS.contains(&words.filter(|word| !is_figure(word)).collect::<Vec<_>>().join(" ").as_str())
}
