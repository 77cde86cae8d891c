//! An `[[input]]` table as it is written, and which keys may stand where. The doc comments on the
//! keys are the descriptions in `problem.schema.json`.

mod reader;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::{Spanned, Value};

pub(super) use reader::parse_totals;

use super::sequence::Sorted;
use super::{Alphabet, Field, Kind};
use crate::problem::key_shapes::{Amount, OneOrMore};
use crate::support::document::Document;
use crate::support::error::{Error, Result};

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FieldTable {
    name: String,
    #[serde(rename = "type")]
    field_type: FieldType,
    /// Follows the field before it after a space, and not on a new line.
    #[schemars(with = "Option<bool>")]
    same_line: Option<Spanned<bool>>,
    /// [least, most], or one exact bound; a bound may name earlier fields.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    range: Option<Value>,
    /// Like `range`, for how many characters, items, lines or cases.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    length: Option<Value>,
    /// Such as "a-zA-Z0-9".
    #[schemars(with = "Option<String>")]
    alphabet: Option<Alphabet>,
    /// What each of the lines or cases holds.
    #[schemars(with = "Option<Vec<FieldTable>>")]
    fields: Option<Vec<Spanned<FieldTable>>>,
    /// The most that a field may add up to over all the lines or cases: { n = 200000 }.
    #[schemars(with = "Option<BTreeMap<String, Amount>>")]
    total: Option<BTreeMap<String, Value>>,
    /// The most digits after the point. It makes items, cells or weights real numbers.
    decimals: Option<u32>,
    /// No two items of a list are equal.
    distinct: Option<bool>,
    /// The order of a list's items; true is "ascending".
    sorted: Option<Sorted>,
    /// The number of the first vertex, or a permutation's least item: 1 (the default) or 0.
    first: Option<i64>,
    /// How many vertices, such as "n".
    #[schemars(with = "Option<Amount>")]
    vertices: Option<Value>,
    /// How many edges, such as "m".
    #[schemars(with = "Option<Amount>")]
    edges: Option<Value>,
    /// The range of a third number on each edge's line.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    weight: Option<Value>,
    /// Each edge goes from its first vertex to its second.
    directed: Option<bool>,
    /// No loop, and no edge twice.
    simple: Option<bool>,
    /// In one piece, if the directions of edges are ignored.
    connected: Option<bool>,
    /// No cycle: a forest or, if directed, a DAG.
    acyclic: Option<bool>,
    /// How many rows a grid has, such as "h".
    #[schemars(with = "Option<Amount>")]
    rows: Option<Value>,
    /// How many columns a grid has, such as "w".
    #[schemars(with = "Option<Amount>")]
    columns: Option<Value>,
    /// Letters that stand in exactly one cell of a grid each, such as "SE".
    once: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum FieldType {
    Integer,
    Real,
    String,
    List,
    Permutation,
    Lines,
    Cases,
    Tree,
    Graph,
    Grid,
}

impl FieldType {
    /// The keys that it takes, besides `name`, `type` and `same_line`.
    fn keys(self) -> &'static str {
        match self {
            Self::Integer => "range",
            Self::Real => "range, decimals",
            Self::String => "length, alphabet",
            Self::List => "length, range, decimals, distinct, sorted",
            Self::Permutation => "length, first",
            Self::Lines | Self::Cases => "length, fields, total",
            Self::Tree => "vertices, first, weight, decimals",
            Self::Graph => {
                "vertices, edges, first, weight, decimals, directed, simple, connected, acyclic"
            }
            Self::Grid => "rows, columns, alphabet, once, range, decimals",
        }
    }

    fn is_whole_lines(self) -> bool {
        matches!(self, Self::Lines | Self::Cases | Self::Tree | Self::Graph | Self::Grid)
    }
}

impl FieldTable {
    fn error(&self, cause: &str, remedy: &str) -> Error {
        Error::input(format!("the field `{}` {cause}", self.name)).remedy(remedy)
    }

    fn asks_for_same_line(&self) -> bool {
        self.same_line.as_ref().is_some_and(|key| *key.get_ref())
    }

    /// Checks the name, the keys and the position. `joins_line` says that the field is to share
    /// a line with the `previous` one.
    fn check(&self, names: &[String], joins_line: bool, previous: Option<&Field>) -> Result<()> {
        let fail = |cause: &str, remedy: &str| Err(self.error(cause, remedy));
        if !is_identifier(&self.name) {
            fail("has a name that bounds cannot use", "use a letter, then letters, digits and _")
        } else if names.contains(&self.name) {
            fail("appears twice", "give each field its own name")
        } else if let Some(key) = self.key_of_another_type() {
            let keys = self.field_type.keys();
            let remedy = format!("remove the key, or change the type; this one takes: {keys}");
            fail(&format!("is of a type that has no `{key}`"), &remedy)
        } else if joins_line && self.field_type.is_whole_lines() {
            fail("must start a line of its own", "move it, or repeat it with the type \"cases\"")
        } else if joins_line && previous.is_some_and(|field| !can_be_followed(&field.kind)) {
            fail("follows a field that takes the rest of its line", "put it on a new line")
        } else {
            Ok(())
        }
    }

    /// The first key that is set although the field's type has no use for it.
    fn key_of_another_type(&self) -> Option<&'static str> {
        let keys = [
            ("range", self.range.is_some()),
            ("length", self.length.is_some()),
            ("alphabet", self.alphabet.is_some()),
            ("fields", self.fields.is_some()),
            ("total", self.total.is_some()),
            ("decimals", self.decimals.is_some()),
            ("distinct", self.distinct.is_some()),
            ("sorted", self.sorted.is_some()),
            ("first", self.first.is_some()),
            ("vertices", self.vertices.is_some()),
            ("edges", self.edges.is_some()),
            ("weight", self.weight.is_some()),
            ("directed", self.directed.is_some()),
            ("simple", self.simple.is_some()),
            ("connected", self.connected.is_some()),
            ("acyclic", self.acyclic.is_some()),
            ("rows", self.rows.is_some()),
            ("columns", self.columns.is_some()),
            ("once", self.once.is_some()),
        ];
        let is_taken = |key: &str| self.field_type.keys().split(", ").any(|own| own == key);
        keys.into_iter().find(|(key, is_set)| *is_set && !is_taken(key)).map(|(key, _)| key)
    }
}

/// An error for each `same_line` that has no effect. A problem with one must still load, as it did
/// in earlier releases, so these are for `judge verify` to report.
pub fn ignored_keys(tables: &[Spanned<FieldTable>], document: &Document) -> Vec<Error> {
    ignored_keys_within(tables, false, document)
}

fn ignored_keys_within(
    tables: &[Spanned<FieldTable>],
    share_a_line: bool,
    document: &Document,
) -> Vec<Error> {
    let mut errors = Vec::new();
    for (index, table) in tables.iter().map(Spanned::get_ref).enumerate() {
        let reason = match table.asks_for_same_line() {
            _ if share_a_line => Some("the fields of `lines` always share a line"),
            true if index == 0 => Some("no field comes before it"),
            _ => None,
        };
        if let Some((key, reason)) = table.same_line.as_ref().zip(reason) {
            let cause = format!("has a `same_line` with no effect: {reason}");
            let remedy = "remove the key; for a block of several lines, use the type \"cases\"";
            let remedy = if share_a_line { remedy } else { "move the key to the later field" };
            errors.push(table.error(&cause, remedy).at(document.place(key.span())));
        }
        let inner = table.fields.as_deref().unwrap_or_default();
        errors.extend(ignored_keys_within(inner, table.field_type == FieldType::Lines, document));
    }
    errors
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Whether a space ends such a field, so that another can follow it on the same line.
fn can_be_followed(kind: &Kind) -> bool {
    match kind {
        Kind::Number(_) => true,
        Kind::String { alphabet, .. } => !alphabet.contains(b' '),
        _ => false,
    }
}
