//! Which rows of a sheet are which students.

use std::collections::{HashMap, HashSet};

use super::sheet::Row;
use crate::text;

/// For each row, the student that it is, of those given by id and name. One with neither is passed over.
///
/// Of the columns of `ids`, the one that matches most is used. A student who is
/// left over is matched by name, if just one row and one student have that name.
pub fn match_rows(
    rows: usize,
    ids: &[Vec<String>],
    names: &[String],
    students: &[(&str, &str)],
) -> Vec<Option<usize>> {
    let own_ids: Vec<_> = students.iter().map(|(id, _)| id_key(id)).collect();
    let by_column = ids
        .iter()
        .rev()
        .map(|column| pair_up(&column.iter().map(|id| id_key(id)).collect::<Vec<_>>(), &own_ids));
    let row_names: Vec<_> = names.iter().map(|name| name_key(name)).collect();
    let by_name =
        pair_up(&row_names, &students.iter().map(|(_, name)| name_key(name)).collect::<Vec<_>>());
    // A sheet with a numbering of its own can overlap the platform's; the names then disagree.
    let is_credible = |pairs: &Vec<Option<usize>>| {
        let both =
            pairs.iter().zip(&by_name).filter_map(|(by_id, by_name)| Some(((*by_id)?, *by_name)));
        let vote = |(student, named): (usize, Option<usize>)| match named {
            Some(named) if named == student => 1,
            None if !by_name.contains(&Some(student)) => 0,
            _ => -1,
        };
        both.map(vote).sum::<i64>() >= 0
    };
    let mut matched = by_column
        .filter(is_credible)
        .max_by_key(|pairs| pairs.iter().flatten().count())
        .unwrap_or_else(|| vec![None; rows]);
    let taken: HashSet<_> = matched.iter().flatten().copied().collect();
    // Where the platform's ids do match, a row with another id is another person, whatever the name.
    let has_other_id = |student: usize| {
        let (id, name) = students[student];
        let enough = if id.parse::<u64>().is_ok() {
            0
        } else {
            students.iter().filter(|(id, _)| !id.is_empty()).count() / 2
        };
        id != name && taken.len() > enough
    };
    for (row, student) in matched.iter_mut().zip(by_name) {
        *row =
            row.or(student.filter(|student| !taken.contains(student) && !has_other_id(*student)));
    }
    matched
}

/// For each row, its team, if the `students` are Moodle's teams. Their numbers look like participants',
/// so only their names tell: most of those then stand in one of the `columns`.
pub fn match_teams(
    rows: &[&Row],
    columns: impl IntoIterator<Item = usize>,
    students: &[(&str, &str)],
) -> Option<Vec<Option<usize>>> {
    let is_numbered = |(id, name): &&(&str, &str)| id != name && id.parse::<u64>().is_ok();
    let numbered = Some(students.iter().filter(is_numbered).count()).filter(|&count| count > 0)?;
    let names: Vec<_> = students.iter().map(|student| team_key(student.1)).collect();
    let teams = sole(&names);
    let by_column = columns.into_iter().map(|column| {
        let team = |row: &&Row| teams.get(&team_key(row.cell(column))).copied().flatten();
        let matched: Vec<_> = rows.iter().map(team).collect();
        let found: HashSet<_> = matched.iter().flatten().collect();
        ((found.len(), matched.iter().flatten().count()), matched)
    });
    let ((found, _), matched) = by_column.max_by_key(|(counts, _)| *counts)?;
    (2 * found >= numbered).then_some(matched)
}

/// For each key on the left, the place of its equal on the right, where it is the only one on both sides.
fn pair_up(left: &[String], right: &[String]) -> Vec<Option<usize>> {
    let (on_left, on_right) = (sole(left), sole(right));
    left.iter().map(|key| (*on_left.get(key)?).and(*on_right.get(key)?)).collect()
}

/// The place of each key, unless it stands twice.
fn sole(keys: &[String]) -> HashMap<&String, Option<usize>> {
    let mut places = HashMap::new();
    for (place, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_empty()) {
        places.entry(key).and_modify(|place| *place = None).or_insert(Some(place));
    }
    places
}

/// A spreadsheet drops an id's leading zeros, or guards them with `'` or `="..."`, or adds `.0`.
fn id_key(id: &str) -> String {
    let id = text::plain(id).to_lowercase();
    let id = id.trim_start_matches(['\'', '=']).trim_matches('"');
    let number = id.strip_suffix(".0").unwrap_or(id);
    match number.parse::<u128>() {
        Ok(number) => number.to_string(),
        Err(_) => id.into(),
    }
}

/// Moodle drops these few signs from a folder's name. All else counts: `Group 1.1` is not
/// `Group 11`, and the username `a.b` is not the person `A B`.
fn team_key(name: &str) -> String {
    let dropped = |character: char| "&<>\"`|':\\/".contains(character);
    text::plain(&name.replace('_', " ").replace(dropped, ""))
}

fn name_key(name: &str) -> String {
    text::plain(name)
        .to_lowercase()
        .chars()
        .filter(|character| !character.is_whitespace() && !character.is_ascii_punctuation())
        .collect()
}
