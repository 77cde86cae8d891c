//! Types that only tell the JSON Schemas which forms a key may take. Their doc comments may be
//! copied into the schemas.

use schemars::JsonSchema;

pub use crate::support::units::Amount;

/// The shape of a key that takes one thing or a list of them.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code, reason = "it only describes")]
pub enum OneOrMore<T> {
    One(T),
    More(Vec<T>),
}
