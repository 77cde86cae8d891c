//! `--pattern`: the instructor's own description of where in a path the student and the problem are
//! named, such as `{student}/{problem}.*`.

use std::cmp::Reverse;

use regex_lite::{Captures, Regex};

use super::inventory::Item;
use super::platform::{Owned, Owner};
use crate::problem::ProblemId;
use crate::toolchain::Languages;

#[derive(Clone)]
pub struct Pattern(Regex);

const ANY_PROBLEM: &str = "(?P<problem>[^/]+?)";

/// Each placeholder and wildcard, with its regular expression. The first that fits is taken.
const PLACEHOLDERS: [(&str, &str); 6] = [
    ("{student}", "(?P<student>[^/]+)"),
    ("{name}", "(?P<name>[^/]+)"),
    ("{problem}", ANY_PROBLEM),
    ("**/", "(?:.*/)?"),
    ("**", ".*"),
    ("*", "[^/]*"),
];

/// The ` (2)` that a browser puts before the extension of a second copy.
const COPY_NUMBER: &str = r" ?\(\d+\)(\.\w+)$";

impl Pattern {
    pub fn parse(pattern: &str) -> Result<Self, String> {
        let mut rest = pattern.trim_end_matches('/');
        let mut expression = String::new();
        while let Some(next) = rest.chars().next() {
            let placeholder = PLACEHOLDERS.iter().find(|(written, _)| rest.starts_with(written));
            if let Some((written, meaning)) = placeholder {
                expression += meaning;
                rest = &rest[written.len()..];
            } else if next == '{' {
                return Err("only {student}, {name} and {problem} can stand in braces".into());
            } else {
                expression += &regex_lite::escape(&next.to_string());
                rest = &rest[next.len_utf8()..];
            }
        }
        // A pattern may match a folder, and then takes all that is in it.
        match Regex::new(&format!("(?is)^{expression}(?:/.*)?$")) {
            Ok(regex) if pattern.contains("{student}") => Ok(Self(regex)),
            _ => Err("it needs {student}, and each name in braces only once".into()),
        }
    }

    /// A function that gives an item its owner, if the item's path fits the pattern.
    pub fn matcher(&self, ids: &[ProblemId], languages: &Languages) -> impl Fn(Item) -> Owned {
        // Known ids are tried first, as an id or a name may hold the character that separates them.
        let expressions =
            Vec::from_iter(self.for_known_ids(ids).into_iter().chain([self.0.clone()]));
        let copy_number = Regex::new(COPY_NUMBER).ok();
        move |item| {
            let written = item.parts.join("/");
            let is_source_as_txt = written.to_lowercase().ends_with(".txt")
                && languages.recognise(item.name()).is_some();
            let mut tidied = written.clone();
            if is_source_as_txt {
                tidied.truncate(written.len() - ".txt".len());
            }
            if let Some(copy_number) = &copy_number {
                tidied = copy_number.replace(&tidied, "$1").into();
            }
            for path in [&tidied, &written] {
                if let Some(found) = expressions.iter().find_map(|regex| regex.captures(path)) {
                    return assign(item, path, &found);
                }
            }
            (None, item)
        }
    }

    /// The pattern with `{problem}` held to these ids, however their words are joined.
    fn for_known_ids(&self, ids: &[ProblemId]) -> Option<Regex> {
        let spellings =
            |id: &ProblemId| Vec::from_iter(id.as_str().split(['-', '_'])).join("[-_ ]?");
        let mut alternatives: Vec<_> = ids.iter().map(spellings).collect();
        alternatives.sort_by_key(|alternative| Reverse(alternative.len()));
        let known_problem = format!("(?P<problem>{})", alternatives.join("|"));
        Regex::new(&self.0.as_str().replace(ANY_PROBLEM, &known_problem)).ok()
    }
}

/// Takes the owner and the problem from what was `found` in the item's `path`.
fn assign(mut item: Item, path: &str, found: &Captures) -> Owned {
    // The folders after the last placeholder stay, as they may still say which problem it is.
    let end = found.iter().skip(1).flatten().map(|part| part.end()).max().unwrap_or(0);
    item.parts.drain(..path[..end].matches('/').count());
    let captured = |name| found.name(name).map(|part| part.as_str().to_string());
    item.origin.problem = captured("problem");
    (Some(Owner::new(found["student"].into(), captured("name"))), item)
}
