//! Reads the `[[input]]` tables of `problem.toml` into a [`Description`].

use schemars::JsonSchema;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::bound::{Bounds, Scope};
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

impl Description {
    /// `None` when there are no tables.
    pub fn new(tables: &[Spanned<FieldTable>], document: &Document) -> Result<Option<Self>> {
        let mut reader = TableReader { document, names: Vec::new() };
        let fields = reader.fields(tables, Scope::new(), false)?;
        Ok((!fields.is_empty()).then_some(Self { fields, names: reader.names }))
    }
}

struct TableReader<'a> {
    document: &'a Document,
    /// The names of the fields read so far, by slot.
    names: Vec<String>,
}

impl<'a> TableReader<'a> {
    /// `is_nested` says that these are the fields of a `lines` field, and so share one line.
    fn fields(
        &mut self,
        tables: &'a [Spanned<FieldTable>],
        mut scope: Scope<'a>,
        is_nested: bool,
    ) -> Result<Vec<Field>> {
        let mut fields: Vec<Field> = Vec::new();
        for spanned in tables {
            let table = spanned.get_ref();
            let joins_line = is_nested || table.same_line;
            let checked = table.check(&self.names, joins_line, fields.last());
            checked.map_err(|error| error.at(self.document.place(spanned.span())))?;
            let slot = self.names.len();
            self.names.push(table.name.clone());
            let kind = self.kind(spanned, &scope)?;
            fields.push(Field { slot, same_line: joins_line && !fields.is_empty(), kind });
            scope.push((&table.name, slot));
        }
        Ok(fields)
    }

    fn kind(&mut self, spanned: &'a Spanned<FieldTable>, scope: &Scope<'a>) -> Result<Kind> {
        let table = spanned.get_ref();
        let document = self.document;
        let at_table = |error: Error| error.at(document.place(spanned.span()));
        let missing = |key: &str| {
            let error = Error::input(format!("the field `{}` has no `{key}`", table.name));
            at_table(error.remedy(format!("add `{key} = ...`")))
        };
        let bounds = |written: &Option<Value>, key: &str| match written {
            Some(written) => Bounds::parse(written, scope).map_err(at_table),
            None => Err(missing(key)),
        };
        let range = || bounds(&table.range, "range");
        let length = || bounds(&table.length, "length");
        Ok(match table.shape {
            Shape::Integer => Kind::Integer { range: range()? },
            Shape::List => Kind::List { length: length()?, range: range()? },
            Shape::String => {
                let alphabet = table.alphabet.ok_or_else(|| missing("alphabet"))?;
                Kind::String { length: length()?, alphabet }
            }
            Shape::Lines => {
                let inner = table.fields.as_deref().unwrap_or_default();
                if inner.is_empty() {
                    return Err(missing("fields"));
                }
                Kind::Lines { length: length()?, fields: self.fields(inner, scope.clone(), true)? }
            }
        })
    }
}

impl FieldTable {
    /// Checks the name, the keys and the position. `joins_line` says that the field is to share
    /// a line with the `previous` one.
    fn check(&self, names: &[String], joins_line: bool, previous: Option<&Field>) -> Result<()> {
        let fail = |cause: &str, remedy: &str| {
            Err(Error::input(format!("the field `{}` {cause}", self.name)).remedy(remedy))
        };
        if !is_identifier(&self.name) {
            fail("has a name that bounds cannot use", "use a letter, then letters, digits and _")
        } else if names.contains(&self.name) {
            fail("appears twice", "give each field its own name")
        } else if let Some(key) = self.key_of_another_type() {
            fail(&format!("is of a type that has no `{key}`"), "remove the key, or change the type")
        } else if joins_line && self.shape == Shape::Lines {
            fail("must start a line of its own", "move it, or check the input with a program")
        } else if joins_line && previous.is_some_and(|field| !can_be_followed(&field.kind)) {
            fail("follows a field that takes the rest of its line", "put it on a new line")
        } else {
            Ok(())
        }
    }

    /// The first key that is set although the field's type has no use for it.
    fn key_of_another_type(&self) -> Option<&'static str> {
        if self.range.is_some() && !matches!(self.shape, Shape::Integer | Shape::List) {
            Some("range")
        } else if self.length.is_some() && self.shape == Shape::Integer {
            Some("length")
        } else if self.alphabet.is_some() && self.shape != Shape::String {
            Some("alphabet")
        } else if self.fields.is_some() && self.shape != Shape::Lines {
            Some("fields")
        } else {
            None
        }
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Whether a space ends such a field, so that another can follow it on the same line.
fn can_be_followed(kind: &Kind) -> bool {
    match kind {
        Kind::Integer { .. } => true,
        Kind::String { alphabet, .. } => !alphabet.contains(b' '),
        Kind::List { .. } | Kind::Lines { .. } => false,
    }
}
