//! Applies the tighter bounds that a group, or a batch of random tests, puts on `[[input]]`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Value;

use super::bound::{Bounds, Scope};
use super::{Alphabet, Description, Field, Kind};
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
        narrow_fields(&mut narrowed.fields, Scope::new(), &self.names, narrowing)?;
        Ok(narrowed)
    }
}

fn narrow_fields<'a>(
    fields: &mut [Field],
    mut scope: Scope<'a>,
    names: &'a [String],
    narrowing: &Narrowing,
) -> Result<()> {
    for field in fields {
        let name = &names[field.slot];
        if let Kind::Lines { fields, .. } = &mut field.kind {
            narrow_fields(fields, scope.clone(), names, narrowing)?;
        }
        if let Some(tighter) = narrowing.get(name) {
            tighter.apply(&mut field.kind, name, &scope)?;
        }
        scope.push((name, field.slot));
    }
    Ok(())
}

impl TighterBounds {
    fn apply(&self, kind: &mut Kind, name: &str, scope: &Scope) -> Result<()> {
        let no_such_key = |key: &str| {
            Error::input(format!("the field `{name}` has no `{key}`")).remedy("remove that key")
        };
        if let Some(written) = &self.range {
            let (Kind::Integer { range } | Kind::List { range, .. }) = kind else {
                return Err(no_such_key("range"));
            };
            range.tighten(Bounds::parse(written, scope)?);
        }
        if let Some(written) = &self.length {
            let (Kind::String { length, .. }
            | Kind::List { length, .. }
            | Kind::Lines { length, .. }) = kind
            else {
                return Err(no_such_key("length"));
            };
            length.tighten(Bounds::parse(written, scope)?);
        }
        if let Some(smaller) = self.alphabet {
            let Kind::String { alphabet, .. } = kind else {
                return Err(no_such_key("alphabet"));
            };
            if !smaller.is_within(*alphabet) {
                let cause = format!("this alphabet has characters that `{name}` may not hold");
                return Err(Error::input(cause).remedy("use a part of the field's own alphabet"));
            }
            *alphabet = smaller;
        }
        Ok(())
    }
}
