//! Reads `[[input]]` tables, and the tighter bounds that groups put on them.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::bound::{Bound, Bounds};
use super::{Alphabet, Description, Field, Kind};
use crate::problem::key_shapes::{Amount, OneOrMore};
use crate::support::document::Document;
use crate::support::error::{Error, Result};

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FieldTable {
    name: String,
    #[serde(rename = "type")]
    shape: Shape,
    #[serde(default)]
    same_line: bool,
    /// [least, most], or one exact bound; a bound may name earlier fields.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    range: Option<Value>,
    /// Like `range`, for how many characters, items or lines.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    length: Option<Value>,
    /// Such as "a-zA-Z0-9".
    #[schemars(with = "Option<String>")]
    alphabet: Option<Alphabet>,
    /// What each of the lines holds.
    #[schemars(with = "Option<Vec<FieldTable>>")]
    fields: Option<Vec<Spanned<FieldTable>>>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Integer,
    String,
    List,
    Lines,
}

/// Tighter bounds, by the name of the field.
pub type Narrowing = BTreeMap<String, Tighter>;

#[derive(Deserialize, JsonSchema)]
#[serde(
    deny_unknown_fields,
    expecting = "a field's bounds; write `name = { range = [1, 10] }`, or `length` for a string or a list"
)]
pub struct Tighter {
    /// [least, most], or one exact bound; a bound may name earlier fields.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    range: Option<Value>,
    /// Like `range`, for how many characters, items or lines.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    length: Option<Value>,
    /// Such as "a-zA-Z0-9".
    #[schemars(with = "Option<String>")]
    alphabet: Option<Alphabet>,
}

type Scope<'a> = Vec<(&'a str, usize)>;

impl Description {
    /// `None` when there are no tables.
    pub fn new(tables: &[Spanned<FieldTable>], document: &Document) -> Result<Option<Self>> {
        let mut names = Vec::new();
        let fields = read_fields(tables, Vec::new(), &mut names, false, document)?;
        Ok((!fields.is_empty()).then_some(Self { fields, names }))
    }

    pub fn narrowed(&self, by: &Narrowing) -> Result<Self> {
        if let Some(name) = by.keys().find(|name| !self.names.contains(name)) {
            return Err(Error::input(format!("[[input]] has no field `{name}`"))
                .remedy(format!("use one of: {}", self.names.join(", ")))
                .suggest(name, self.names.iter().map(String::as_str)));
        }
        let mut narrowed = self.clone();
        narrow(&mut narrowed.fields, Vec::new(), &self.names, by)?;
        Ok(narrowed)
    }
}

fn read_fields<'a>(
    tables: &'a [Spanned<FieldTable>],
    mut scope: Scope<'a>,
    names: &mut Vec<String>,
    nested: bool,
    document: &Document,
) -> Result<Vec<Field>> {
    let mut fields: Vec<Field> = Vec::new();
    for spanned in tables {
        let table = spanned.get_ref();
        let here = |error: Error| error.at(document.place(spanned.span()));
        table.check(names, nested, fields.last()).map_err(here)?;
        let slot = names.len();
        names.push(table.name.clone());
        let read = |written: &Option<Value>, key| bounds(table.needs(written, key)?, &scope);
        let (range, length) = (
            || read(&table.range, "range").map_err(here),
            || read(&table.length, "length").map_err(here),
        );
        let kind = match table.shape {
            Shape::Integer => Kind::Integer { range: range()? },
            Shape::List => Kind::List { length: length()?, range: range()? },
            Shape::String => {
                let alphabet = *table.needs(&table.alphabet, "alphabet").map_err(here)?;
                Kind::String { length: length()?, alphabet }
            }
            Shape::Lines => {
                let inner = table.fields.as_ref().filter(|inner| !inner.is_empty());
                let inner = table.needs(&inner, "fields").map_err(here)?;
                Kind::Lines {
                    length: length()?,
                    fields: read_fields(inner, scope.clone(), names, true, document)?,
                }
            }
        };
        let same_line = !fields.is_empty() && (nested || table.same_line);
        fields.push(Field { slot, same_line, kind });
        scope.push((&table.name, slot));
    }
    Ok(fields)
}

impl FieldTable {
    fn needs<'a, T>(&self, value: &'a Option<T>, key: &str) -> Result<&'a T> {
        value.as_ref().ok_or_else(|| {
            Error::input(format!("the field `{}` has no `{key}`", self.name))
                .remedy(format!("add `{key} = ...`"))
        })
    }

    fn check(&self, names: &[String], nested: bool, previous: Option<&Field>) -> Result<()> {
        let fail = |cause: &str, remedy: &str| {
            Err(Error::input(format!("the field `{}` {cause}", self.name)).remedy(remedy))
        };
        let word = self.name.starts_with(|c: char| c.is_ascii_alphabetic())
            && self.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let stray = [
            ("range", self.range.is_some() && !matches!(self.shape, Shape::Integer | Shape::List)),
            ("length", self.length.is_some() && self.shape == Shape::Integer),
            ("alphabet", self.alphabet.is_some() && self.shape != Shape::String),
            ("fields", self.fields.is_some() && self.shape != Shape::Lines),
        ];
        let joins = previous.filter(|_| nested || self.same_line).map(|previous| &previous.kind);
        if !word {
            fail("has a name that bounds cannot use", "use a letter, then letters, digits and _")
        } else if names.contains(&self.name) {
            fail("appears twice", "give each field its own name")
        } else if let Some((key, _)) = stray.iter().find(|(_, stray)| *stray) {
            fail(&format!("is of a type that has no `{key}`"), "remove the key, or change the type")
        } else if self.shape == Shape::Lines && (nested || self.same_line) {
            fail("must start a line of its own", "move it, or check the input with a program")
        } else if joins.is_some_and(|kind| !can_be_followed(kind)) {
            fail("follows a field that takes the rest of its line", "put it on a new line")
        } else {
            Ok(())
        }
    }
}

fn can_be_followed(kind: &Kind) -> bool {
    match kind {
        Kind::Integer { .. } => true,
        Kind::String { alphabet, .. } => !alphabet.contains(b' '),
        Kind::List { .. } | Kind::Lines { .. } => false,
    }
}

fn narrow<'a>(
    fields: &mut [Field],
    mut scope: Scope<'a>,
    names: &'a [String],
    by: &Narrowing,
) -> Result<()> {
    for field in fields {
        let name = &names[field.slot];
        let (range, length, alphabet) = match &mut field.kind {
            Kind::Integer { range } => (Some(range), None, None),
            Kind::String { length, alphabet } => (None, Some(length), Some(alphabet)),
            Kind::List { length, range } => (Some(range), Some(length), None),
            Kind::Lines { length, fields } => {
                narrow(fields, scope.clone(), names, by)?;
                (None, Some(length), None)
            }
        };
        if let Some(tighter) = by.get(name) {
            let lacks = |key| {
                Error::input(format!("the field `{name}` has no `{key}`")).remedy("remove that key")
            };
            for (key, own, written) in
                [("range", range, &tighter.range), ("length", length, &tighter.length)]
            {
                if let Some(written) = written {
                    own.ok_or_else(|| lacks(key))?.tighten(bounds(written, &scope)?);
                }
            }
            if let Some(smaller) = tighter.alphabet {
                let own = alphabet.ok_or_else(|| lacks("alphabet"))?;
                if !smaller.is_within(*own) {
                    return Err(Error::input(format!(
                        "this alphabet has characters that `{name}` may not hold"
                    ))
                    .remedy("use a part of the field's own alphabet"));
                }
                *own = smaller;
            }
        }
        scope.push((name, field.slot));
    }
    Ok(())
}

fn bounds(written: &Value, scope: &Scope) -> Result<Bounds> {
    let bound = |value: &Value| match value {
        Value::Integer(number) => Ok(Bound::Number(*number)),
        Value::Float(number) if number.fract() == 0.0 && number.abs() <= 1e18 => {
            Ok(Bound::Number(*number as i64))
        }
        Value::String(text) => Bound::parse(text, scope),
        _ => Err(Error::input(format!("`{written}` is not a bound or a pair of bounds"))
            .remedy("write [least, most], with integers or strings such as \"n - 1\"")),
    };
    let (least, most) = match written.as_array().map(Vec::as_slice) {
        Some([least, most]) => (bound(least)?, bound(most)?),
        _ => (bound(written)?, bound(written)?),
    };
    match (&least, &most) {
        (Bound::Number(low), Bound::Number(high)) if low > high => {
            Err(Error::input(format!("nothing lies within {written}"))
                .remedy("put the least first"))
        }
        _ => Ok(Bounds { least, most }),
    }
}
