//! The `constants` of `problem.yaml`, which programs, statements and settings name as `{{name}}`.

use std::collections::BTreeMap;

use crate::formats::yaml::Yaml;
use crate::support::error::Result;

/// So that a small file cannot expand into a huge one.
const LONGEST: usize = 256;

/// By `name` and by `name.variant`.
pub struct Constants(BTreeMap<String, String>);

impl Constants {
    pub fn read(yaml: &Yaml) -> Result<Self> {
        let mut constants = BTreeMap::new();
        for (name, value) in yaml.get("constants").map_or(Ok(&[][..]), Yaml::pairs)? {
            let (name, usual) = (name.text()?, short(value.get("value").unwrap_or(value))?);
            constants.extend([name.into(), format!("{name}.value")].map(|key| (key, usual.into())));
            for (variant, value) in value.pairs().unwrap_or_default() {
                constants.insert(format!("{name}.{}", variant.text()?), short(value)?.into());
            }
        }
        Ok(Self(constants))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Replaces each `{{name}}` that is a constant.
    pub fn expand(&self, text: &str) -> String {
        self.expand_between(text, "{{", "}}")
    }

    pub fn expand_between(&self, mut rest: &str, open: &str, close: &str) -> String {
        let mut expanded = String::new();
        while let Some(start) = rest.find(open) {
            expanded += &rest[..start];
            let inside = &rest[start + open.len()..];
            let end = inside.find(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c));
            let (name, after) = inside.split_at(end.unwrap_or(inside.len()));
            // One character on, so that `{{{n}}}` keeps its outer braces.
            let (piece, after) = match (self.0.get(name), after.strip_prefix(close)) {
                (Some(value), Some(after)) => (value.as_str(), after),
                _ => rest[start..].split_at(1),
            };
            expanded += piece;
            rest = after;
        }
        expanded + rest
    }
}

fn short(value: &Yaml) -> Result<&str> {
    let too_long = || {
        value
            .error(format!("this constant is over the limit of {LONGEST} bytes"))
            .remedy("write it out where it is used")
    };
    Some(value.text()?).filter(|text| text.len() <= LONGEST).ok_or_else(too_long)
}
