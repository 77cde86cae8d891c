//! `--pattern`: a layout that the instructor describes.

use regex_lite::Regex;

use super::inventory::Item;
use super::platform::{Owned, Owner};

#[derive(Clone)]
pub struct Pattern(Regex);

const PARTS: [(&str, &str); 6] = [
    ("{student}", "(?P<student>[^/]+)"),
    ("{name}", "(?P<name>[^/]+)"),
    ("{problem}", "(?P<problem>[^/]+?)"),
    ("**/", "(?:.*/)?"),
    ("**", ".*"),
    ("*", "[^/]*"),
];

impl Pattern {
    pub fn parse(pattern: &str) -> Result<Self, String> {
        let (mut rest, mut expression) = (pattern.trim_end_matches('/'), String::new());
        while let Some(next) = rest.chars().next() {
            let literal = (next.to_string(), regex_lite::escape(&next.to_string()));
            let (written, meaning) = match PARTS
                .iter()
                .find(|(written, _)| rest.starts_with(written))
            {
                Some((written, meaning)) => (written.to_string(), meaning.to_string()),
                None if next == '{' => {
                    return Err("only {student}, {name} and {problem} can stand in braces".into());
                }
                None => literal,
            };
            expression += &meaning;
            rest = &rest[written.len()..];
        }
        // It may match a folder, and then takes all that is in it.
        let whole = Regex::new(&format!("(?is)^(?P<matched>{expression})(?:/.*)?$"))
            .ok()
            .filter(|_| pattern.contains("{student}"));
        whole
            .map(Self)
            .ok_or_else(|| "it needs {student}, and each name in braces only once".into())
    }

    pub fn assign(&self, mut item: Item) -> Owned {
        let path = item.parts.join("/");
        let Some(found) = self.0.captures(&path) else { return (None, item) };
        let part = |name| found.name(name).map(|part| part.as_str().to_string());
        item.parts.drain(..found["matched"].matches('/').count());
        item.problem = part("problem");
        let mut owner = Owner::default();
        (owner.id, owner.name) = (found["student"].into(), part("name"));
        (Some(owner), item)
    }
}
