//! Applies the tighter bounds that a group, or a batch of random tests, puts on `[[input]]`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Value;

use super::bound::{Bounds, Scope};
use super::graph::Shape;
use super::grid::{Cells, GridRules};
use super::sequence::Sorted;
use super::table::parse_totals;
use super::{Alphabet, Block, Description, Field, Kind, Numbers};
use crate::problem::key_shapes::{Amount, OneOrMore};
use crate::support::error::{Error, Result};

/// Tighter bounds, by the name of the field.
pub type Narrowing = BTreeMap<String, TighterBounds>;

#[derive(Deserialize, JsonSchema)]
#[serde(
    deny_unknown_fields,
    expecting = "a field's bounds; write `name = { range = [1, 10] }`, \
                 or `length` for a string or a list"
)]
#[schemars(rename = "Tighter")]
pub struct TighterBounds {
    /// [least, most], or one exact bound; a bound may name earlier fields.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    range: Option<Value>,
    /// Like `range`, for how many characters, items or lines.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    length: Option<Value>,
    /// Such as "a-zA-Z0-9".
    #[schemars(with = "Option<String>")]
    alphabet: Option<Alphabet>,
    /// The range of a graph's weights.
    #[schemars(with = "Option<OneOrMore<Amount>>")]
    weight: Option<Value>,
    /// The most that a field may add up to over all the lines or cases.
    #[schemars(with = "Option<BTreeMap<String, Amount>>")]
    total: Option<BTreeMap<String, Value>>,
    distinct: Option<bool>,
    sorted: Option<Sorted>,
    simple: Option<bool>,
    connected: Option<bool>,
    acyclic: Option<bool>,
    /// In a batch of random tests: the shape of a tree, or of the tree under a graph.
    shape: Option<Shape>,
}

/// Fails if a group's `input` has a key that only guides the drawing of tests.
pub fn check_bounds_only(narrowing: &Narrowing) -> Result<()> {
    let Some((name, _)) = narrowing.iter().find(|(_, tighter)| tighter.shape.is_some()) else {
        return Ok(());
    };
    Err(Error::input(format!("the `shape` of `{name}` has no effect here, as it is not checked"))
        .remedy("move it into a batch under `random`"))
}

impl Description {
    /// A description that allows only what both this one and `narrowing` allow.
    pub fn narrowed(&self, narrowing: &Narrowing) -> Result<Self> {
        if let Some(name) = narrowing.keys().find(|name| !self.names.contains(name)) {
            return Err(Error::input(format!("[[input]] has no field `{name}`"))
                .remedy(format!("use one of: {}", self.names.join(", ")))
                .suggest(name, self.names.iter().map(String::as_str)));
        }
        let mut narrowed = self.clone();
        narrow_fields(&mut narrowed.fields, &mut Scope::new(), &self.names, narrowing)?;
        Ok(narrowed)
    }
}

fn narrow_fields<'a>(
    fields: &mut [Field],
    scope: &mut Scope<'a>,
    names: &'a [String],
    narrowing: &Narrowing,
) -> Result<()> {
    for field in fields {
        let name = &names[field.slot];
        let mut inner_scope = scope.clone();
        if let Kind::Block(block) = &mut field.kind {
            narrow_fields(&mut block.fields, &mut inner_scope, names, narrowing)?;
        }
        if let Some(tighter) = narrowing.get(name) {
            tighter.tighten_bounds(&mut field.kind, name, scope, &inner_scope)?;
            tighter.add_rules(&mut field.kind, name)?;
        }
        scope.push((name, field.slot_for_bounds()));
    }
    Ok(())
}

impl TighterBounds {
    fn tighten_bounds(
        &self,
        kind: &mut Kind,
        name: &str,
        scope: &Scope,
        inner_scope: &Scope,
    ) -> Result<()> {
        let tighten = |numbers: &mut Numbers, written| {
            let tighter = Numbers::parse(written, numbers.decimals, scope);
            tighter.map(|tighter| numbers.range.tighten(tighter.range))
        };
        if let Some(written) = &self.range {
            let (Kind::Number(numbers)
            | Kind::List { items: numbers, .. }
            | Kind::Grid(GridRules { cells: Cells::Numbers(numbers), .. })) = kind
            else {
                return Err(no_such_key(name, "range"));
            };
            tighten(numbers, written)?;
        }
        if let Some(written) = &self.weight {
            let weight = if let Kind::Graph(rules) = kind { rules.weight.as_mut() } else { None };
            tighten(weight.ok_or_else(|| no_such_key(name, "weight"))?, written)?;
        }
        if let Some(written) = &self.length {
            let (Kind::String { length, .. }
            | Kind::List { length, .. }
            | Kind::Permutation { length, .. }
            | Kind::Block(Block { length, .. })) = kind
            else {
                return Err(no_such_key(name, "length"));
            };
            length.tighten(Bounds::parse(written, scope)?);
        }
        if let Some(smaller) = self.alphabet {
            narrow_alphabet(kind, name, smaller)?;
        }
        if self.total.is_some() {
            let Kind::Block(block) = kind else { return Err(no_such_key(name, "total")) };
            block.totals.extend(parse_totals(self.total.as_ref(), scope, inner_scope)?);
        }
        Ok(())
    }

    fn add_rules(&self, kind: &mut Kind, name: &str) -> Result<()> {
        let keys = [
            ("distinct", self.distinct),
            ("simple", self.simple),
            ("connected", self.connected),
            ("acyclic", self.acyclic),
        ];
        for (key, is_wanted) in keys {
            let Some(is_wanted) = is_wanted else { continue };
            let rule = match (&mut *kind, key) {
                (Kind::List { order, .. }, "distinct") => &mut order.distinct,
                (Kind::Graph(rules), "simple") if !rules.is_tree => &mut rules.simple,
                (Kind::Graph(rules), "connected") if !rules.is_tree => &mut rules.connected,
                (Kind::Graph(rules), "acyclic") if !rules.is_tree => &mut rules.acyclic,
                _ => return Err(no_such_key(name, key)),
            };
            *rule = is_wanted.then_some(true).ok_or_else(|| cannot_undo(name, key))?;
        }
        if let Some(sorted) = self.sorted {
            let Kind::List { order, .. } = kind else { return Err(no_such_key(name, "sorted")) };
            let wanted =
                sorted.direction().filter(|&new| order.sorted.is_none_or(|old| old == new));
            order.sorted = Some(wanted.ok_or_else(|| cannot_undo(name, "sorted"))?);
        }
        if self.shape.is_some() {
            let Kind::Graph(rules) = kind else { return Err(no_such_key(name, "shape")) };
            rules.shape = self.shape;
        }
        Ok(())
    }
}

fn narrow_alphabet(kind: &mut Kind, name: &str, smaller: Alphabet) -> Result<()> {
    let (alphabet, once) = match kind {
        Kind::String { alphabet, .. } => (alphabet, &[][..]),
        Kind::Grid(GridRules { cells: Cells::Letters(alphabet), once, .. }) => {
            (alphabet, &once[..])
        }
        _ => return Err(no_such_key(name, "alphabet")),
    };
    if !smaller.is_within(*alphabet) {
        let cause = format!("this alphabet has characters that `{name}` may not hold");
        return Err(Error::input(cause).remedy("use a part of the field's own alphabet"));
    }
    if !smaller.has_more_than(once) {
        let cause = format!("this alphabet cannot fill `{name}`");
        return Err(
            Error::input(cause).remedy("keep the letters of `once`, and at least one other")
        );
    }
    *alphabet = smaller;
    Ok(())
}

fn no_such_key(name: &str, key: &str) -> Error {
    Error::input(format!("the field `{name}` has no `{key}`")).remedy("remove that key")
}

fn cannot_undo(name: &str, key: &str) -> Error {
    Error::input(format!("this `{key}` has no effect: rules can only be added to `{name}` here"))
        .remedy("remove that key")
}
