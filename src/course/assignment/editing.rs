//! Changes the text of an assignment's file in place. Its comments, its order and its way of
//! writing tables stay as they are.

use std::ops::Range;

use jiff::fmt::temporal::Pieces;
use toml_edit::{Array, DocumentMut, InlineTable, Item, RawString, Table, TableLike, Value};

use super::Assignment;
use super::settings::{Edit, Setting, Settings, parts};
use crate::support::error::{Error, Result};
use crate::support::{text, time};

/// The tables that are written on one line when they are new.
const INLINE: [&str; 2] = ["points", "marks"];

impl Assignment {
    /// The text of the file after these edits. It has yet to be checked by [`Self::parse`].
    pub fn edited(&self, edits: &[Edit]) -> Result<String> {
        let mut text = self.document.text().to_string();
        if edits.iter().any(|edit| edit.key == ["due"]) {
            text = self.with_all_offsets(text)?;
        }
        for Edit { key, new, .. } in edits {
            text = match new {
                Some(setting) => set(&text, key, setting)?,
                None => remove(&text, key)?,
            };
        }
        Ok(text)
    }

    /// A time with no offset takes that of `due`, and must not move when that one does.
    fn with_all_offsets(&self, mut text: String) -> Result<String> {
        let document: DocumentMut = text.parse().map_err(uneditable)?;
        for (key, setting) in Settings::of(self).iter() {
            let lacks_offset = match find(document.as_item(), key).and_then(Item::as_value) {
                Some(Value::Datetime(written)) => written.value().offset.is_none(),
                Some(Value::String(written)) if matches!(setting, Setting::Time(_)) => {
                    Pieces::parse(written.value().trim()).is_ok_and(|it| it.offset().is_none())
                }
                _ => false,
            };
            if lacks_offset {
                text = set(&text, key, setting)?;
            }
        }
        Ok(text)
    }
}

fn set(text: &str, key: &[String], setting: &Setting) -> Result<String> {
    let mut document: DocumentMut = text.parse().map_err(uneditable)?;
    let Some((name, tables)) = key.split_last() else { return Ok(text.into()) };
    // A new table goes below the last comments. They may be keys to be switched on later, which
    // would otherwise land in it.
    let mut closing = Some(raw(Some(document.trailing())).trim_end().to_string());
    let mut item = document.as_item_mut();
    for (depth, part) in tables.iter().enumerate() {
        let takes_headers = item.as_table().is_some_and(|table| !table.is_dotted());
        let table = as_table(item)?;
        let part = as_written(table, part);
        item = table.entry(&part).or_insert_with(|| {
            if !takes_headers || (depth != 1 && INLINE.contains(&part.as_str())) {
                return toml_edit::value(InlineTable::new());
            }
            let mut table = Table::new();
            table.set_implicit(parts(&key[..=depth]) == ["students"]);
            if !table.is_implicit() {
                let comments = closing.take().filter(|comments| !comments.is_empty());
                table.decor_mut().set_prefix(comments.map_or("\n".into(), |it| it + "\n\n"));
                table.set_position(Some(isize::MAX));
            }
            Item::Table(table)
        });
    }
    let is_new = item.get(name).is_none();
    let slot = as_table(item)?.entry(name).or_insert(Item::None);
    let mut value = value_of(setting, slot.as_array());
    if let Some(old) = slot.as_value() {
        *value.decor_mut() = old.decor().clone();
    }
    *slot = Item::Value(value);
    if is_new {
        tidy_inline(item);
    }
    if closing.is_none() {
        document.set_trailing("");
    }
    Ok(document.to_string())
}

/// Also removes each table that this leaves empty. The key is cut out of the text, since the
/// comments around it would go with it if it were taken out of its table.
fn remove(text: &str, key: &[String]) -> Result<String> {
    let document = toml_edit::Document::parse(text).map_err(uneditable)?;
    let Some((name, tables)) = key.split_last() else { return Ok(text.into()) };
    let Some(span) = find(document.as_item(), key).and_then(Item::span) else {
        return Ok(text.into());
    };
    let text = if find(document.as_item(), tables).is_some_and(Item::is_inline_table) {
        let mut document = document.into_mut();
        let mut item = document.as_item_mut();
        for part in tables {
            let table = as_table(item)?;
            let part = as_written(table, part);
            item = table.entry(&part).or_insert(Item::None);
        }
        let table = as_table(item)?;
        table.remove(&as_written(table, name));
        tidy_inline(item);
        document.to_string()
    } else {
        without_lines(text, span)
    };
    let document: DocumentMut = text.parse().map_err(uneditable)?;
    // The table itself is gone already if it was only ever named in dotted keys.
    let mut above = (1..=tables.len()).rev().map(|depth| &tables[..depth]);
    let nearest = above.find_map(|key| Some((key, find(document.as_item(), key)?)));
    match nearest {
        Some((key, item)) if item.as_table_like().is_some_and(TableLike::is_empty) => {
            remove(&text, key)
        }
        _ => Ok(text),
    }
}

/// Cuts out the lines that the span is on, but for a comment after it.
fn without_lines(text: &str, span: Range<usize>) -> String {
    let start = text[..span.start].rfind('\n').map_or(0, |end| end + 1);
    let (before, after) = (&text[..start], text[span.end..].trim_start_matches([' ', '\t']));
    let after = after.strip_prefix('\n').unwrap_or(after);
    let is_gap_doubled = before.ends_with("\n\n") && (after.is_empty() || after.starts_with('\n'));
    format!("{}{after}", &before[..start - usize::from(is_gap_doubled)])
}

/// Evens out the spaces of an inline table, unless it has several lines and so perhaps comments.
fn tidy_inline(item: &mut Item) {
    if let Some(table) = item.as_inline_table_mut() {
        let mut bare = table.clone();
        bare.decor_mut().clear();
        if !bare.to_string().contains('\n') {
            table.fmt();
            table.set_trailing("");
        }
    }
}

fn value_of(setting: &Setting, old_list: Option<&Array>) -> Value {
    match setting {
        Setting::Text(text) => text.as_str().into(),
        Setting::List(items) => list(items, old_list).into(),
        Setting::Number(number) if number.fract() == 0.0 => (*number as i64).into(),
        Setting::Number(number) => (*number).into(),
        Setting::Switch(is_on) => (*is_on).into(),
        Setting::Time(moment) => {
            let written = time::write_moment(moment.at, moment.offset());
            written.parse::<toml_edit::Datetime>().map_or(written.into(), Value::from)
        }
    }
}

/// In a list of several lines, the comments above an item and beside it move with that item.
fn list(items: &[String], old: Option<&Array>) -> Array {
    const NEW_LINE: &str = "\n    ";
    let mut list = Array::from_iter(items);
    let Some(old) = old else { return list };
    // The text before each item and after the last, cut where its first line ends.
    let mut gaps = vec![String::new()];
    for value in old {
        *gaps.last_mut().unwrap_or(&mut String::new()) += raw(value.decor().prefix());
        gaps.push(raw(value.decor().suffix()).into());
    }
    gaps[old.len()] += raw(Some(old.trailing()));
    if !gaps.iter().any(|gap| gap.contains('\n')) {
        return list;
    }
    let cut = |place: usize| gaps[place].find('\n').map(|end| gaps[place].split_at(end));
    let beside = |place| cut(place).map_or("", |(beside, _)| beside);
    let above = |place| cut(place).map(|(_, above)| above);
    let mut ending = beside(0);
    for value in list.iter_mut() {
        let place = old.iter().position(|known| known.as_str() == value.as_str());
        let above = place.and_then(above).unwrap_or(NEW_LINE);
        *value.decor_mut() = toml_edit::Decor::new(format!("{ending}{above}"), "");
        ending = place.map_or("", |place| beside(place + 1));
    }
    list.set_trailing_comma(true);
    list.set_trailing(format!("{ending}{}", above(old.len()).unwrap_or("\n")));
    list
}

fn find<'a>(root: &'a Item, key: &[String]) -> Option<&'a Item> {
    key.iter().try_fold(root, |item, part| {
        let table = item.as_table_like()?;
        table.get(&as_written(table, part))
    })
}

/// The file may have a student's id in Unicode's decomposed form.
fn as_written(table: &dyn TableLike, name: &str) -> String {
    let mut names = table.iter().map(|(written, _)| written);
    names.find(|written| text::composed(written) == name).unwrap_or(name).into()
}

fn as_table(item: &mut Item) -> Result<&mut dyn TableLike> {
    item.as_table_like_mut().ok_or_else(|| uneditable("a value stands where a table should"))
}

fn raw(text: Option<&RawString>) -> &str {
    text.and_then(RawString::as_str).unwrap_or_default()
}

fn uneditable(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the file cannot be changed in place: {cause}")).remedy("edit its text")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(dotted: &str) -> Vec<String> {
        dotted.split('.').map(String::from).collect()
    }

    #[test]
    fn a_mark_is_set_and_removed_however_the_file_writes_its_tables() {
        let mark = key("students.a.marks.sum");
        for text in [
            "problems = []\n",
            "problems = []\n\n[students.a]  # ill\ncomment = 'x'\n\n[late]\npercent = 1\n",
            "[students.a]\nmarks = { other = 1 }  # why\n",
            "[students.a.marks]\nother = 1\n",
            "[students]\nb = { comment = 'x' }\n",
            "students = { a = { comment = 'x' } }\n",
            "students = { a.marks.other = 1 }\n",
            "students.a.comment = 'x'\n",
            "students.b.marks.sum = 1\n",
        ] {
            let marked = set(text, &mark, &Setting::Number(2.5)).unwrap();
            let table: toml::Table = marked.parse().unwrap();
            assert_eq!(table["students"]["a"]["marks"]["sum"].as_float(), Some(2.5), "{marked}");
            assert_eq!(remove(&marked, &mark).unwrap(), text, "{marked}");
        }
    }

    #[test]
    fn comments_outlast_their_key_and_stay_above_a_new_table() {
        let text = "a = 1\n# above\nb = 2  # beside\n# due = soon\n";
        let text = remove(text, &key("b")).unwrap();
        let text = set(&text, &key("late.percent"), &Setting::Number(5.0)).unwrap();
        assert_eq!(text, "a = 1\n# above\n# beside\n# due = soon\n\n[late]\npercent = 5\n");
    }

    #[test]
    fn a_problem_takes_its_comments_along_when_it_moves() {
        let text = "problems = [\n  'a',  # easy\n  # new\n  'b'  # hard\n]\n";
        let moved = set(text, &key("problems"), &Setting::List(key("b.a"))).unwrap();
        assert_eq!(moved, "problems = [\n  # new\n  \"b\",  # hard\n  \"a\",  # easy\n]\n");
    }
}
