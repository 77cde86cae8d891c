//! Types that only tell the JSON Schemas which forms a key may take. Their doc comments may be
//! copied into the schemas.

use schemars::JsonSchema;

/// The shape of a key that takes one thing or a list of them.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code, reason = "it only describes")]
pub enum OneOrMore<T> {
    One(T),
    More(Vec<T>),
}

/// The shape of a time, a size or a bound.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code, reason = "it only describes")]
pub enum Amount {
    Number(f64),
    Text(String),
}
