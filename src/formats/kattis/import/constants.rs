//! The `constants` of `problem.yaml`, which programs, statements and settings name as `{{name}}`.

use std::collections::BTreeMap;

use crate::formats::yaml::Yaml;
use crate::support::error::Result;

/// The most bytes in a constant, so that a small file cannot expand into a huge one.
const LONGEST: usize = 256;

/// The values, by `name` and by `name.variant`.
pub struct Constants(BTreeMap<String, String>);

impl Constants {
    /// A constant is a single value, or a map of variants in which `value` is the default.
    pub fn read(problem_yaml: &Yaml) -> Result<Self> {
        let mut constants = BTreeMap::new();
        let Some(written) = problem_yaml.get("constants") else { return Ok(Self(constants)) };
        for (name, definition) in written.pairs()? {
            let name = name.text()?;
            let default = bounded_text(definition.get("value").unwrap_or(definition))?;
            constants.insert(name.into(), default.into());
            constants.insert(format!("{name}.value"), default.into());
            for (variant, value) in definition.pairs().unwrap_or_default() {
                let key = format!("{name}.{}", variant.text()?);
                constants.insert(key, bounded_text(value)?.into());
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

    /// Replaces each constant's name that stands between `open` and `close`, along with those two.
    pub fn expand_between(&self, text: &str, open: &str, close: &str) -> String {
        let mut expanded = String::new();
        let mut rest = text;
        while let Some(start) = rest.find(open) {
            expanded += &rest[..start];
            let inside = &rest[start + open.len()..];
            let name_end = inside.find(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c));
            let (name, after_name) = inside.split_at(name_end.unwrap_or(inside.len()));
            let (piece, after) = match (self.0.get(name), after_name.strip_prefix(close)) {
                (Some(value), Some(after)) => (value.as_str(), after),
                // Move on by only one character, so that the `{{n}}` in `{{{n}}}` is found.
                _ => rest[start..].split_at(1),
            };
            expanded += piece;
            rest = after;
        }
        expanded + rest
    }
}

fn bounded_text(value: &Yaml) -> Result<&str> {
    let text = value.text()?;
    if text.len() > LONGEST {
        return Err(value
            .error(format!("this constant is over the limit of {LONGEST} bytes"))
            .remedy("write it out where it is used"));
    }
    Ok(text)
}
