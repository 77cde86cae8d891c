//! `--pattern`: a layout that the instructor describes.

use regex_lite::Regex;

use super::inventory::Item;
use super::platform::{Owned, Owner};
use crate::problem::ProblemId;
use crate::toolchain::Languages;

#[derive(Clone)]
pub struct Pattern(Regex);

const ANY_PROBLEM: &str = "(?P<problem>[^/]+?)";

const PARTS: [(&str, &str); 6] = [
    ("{student}", "(?P<student>[^/]+)"),
    ("{name}", "(?P<name>[^/]+)"),
    ("{problem}", ANY_PROBLEM),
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
        let whole = Regex::new(&format!("(?is)^{expression}(?:/.*)?$"))
            .ok()
            .filter(|_| pattern.contains("{student}"));
        whole
            .map(Self)
            .ok_or_else(|| "it needs {student}, and each name in braces only once".into())
    }

    /// Gives each item its owner. A known id is tried first, as ids and names may hold what separates them.
    pub fn matcher(&self, ids: &[ProblemId], languages: &Languages) -> impl Fn(Item) -> Owned {
        let mut ids: Vec<_> = ids
            .iter()
            .map(|id| id.as_str().split(['-', '_']).collect::<Vec<_>>().join("[-_ ]?"))
            .collect();
        ids.sort_by_key(|id| std::cmp::Reverse(id.len()));
        let known =
            self.0.as_str().replace(ANY_PROBLEM, &format!("(?P<problem>{})", ids.join("|")));
        let (known, copy) = (Regex::new(&known).ok(), Regex::new(r" ?\(\d+\)(\.\w+)$").ok());
        move |mut item| {
            let written = item.parts.join("/");
            let is_disguised = written.to_lowercase().ends_with(".txt")
                && languages.recognise(item.name()).is_some();
            let usual = &written[..written.len() - if is_disguised { ".txt".len() } else { 0 }];
            let usual = copy.as_ref().map_or(usual.into(), |copy| copy.replace(usual, "$1"));
            let found = [&usual[..], &written].into_iter().find_map(|path| {
                known
                    .iter()
                    .chain([&self.0])
                    .find_map(|expression| Some((path, expression.captures(path)?)))
            });
            let Some((path, found)) = found else { return (None, item) };
            // The folders after the last name in braces may still say which problem it is.
            let end = found.iter().skip(1).flatten().map(|part| part.end()).max().unwrap_or(0);
            item.parts.drain(..path[..end].matches('/').count());
            let part = |name| found.name(name).map(|part| part.as_str().to_string());
            item.origin.problem = part("problem");
            let mut owner = Owner::default();
            (owner.id, owner.name) = (found["student"].into(), part("name"));
            (Some(owner), item)
        }
    }
}
