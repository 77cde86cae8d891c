//! Problem ids, and which problem a file's name stands for.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ProblemId(String);

/// How well a name matches an id, worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The name matches once a suffix such as ` (1)`, `-2` or ` - Copy` is dropped.
    Copy,
    /// The name matches apart from case and punctuation.
    Loose,
    Exact,
}

impl ProblemId {
    pub fn new(name: &str) -> Option<Self> {
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
        let valid = !name.is_empty() && !name.starts_with('-') && name.bytes().all(allowed);
        valid.then(|| Self(name.into()))
    }

    /// The id of a problem from elsewhere.
    pub fn ad_hoc() -> Self {
        Self("ad-hoc".into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The id that a file's name, without its extension, stands for. `None` if it fits no id, or
    /// fits several equally well.
    pub fn named_by<'a>(mut stem: &str, ids: &'a [Self]) -> Option<(&'a Self, Fit)> {
        let mut fit = Fit::Exact;
        loop {
            if let Some(id) = ids.iter().find(|id| id.0 == stem) {
                return Some((id, fit));
            }
            // A number in brackets was added by a browser, and is never part of an id.
            if !stem.ends_with(')') {
                let wanted = normalised(stem);
                let mut alike = ids.iter().filter(|id| normalised(&id.0) == wanted);
                if let Some(id) = alike.next() {
                    let is_unique = alike.next().is_none();
                    return is_unique.then_some((id, fit.min(Fit::Loose)));
                }
            }
            stem = without_copy_suffix(stem)?;
            fit = Fit::Copy;
        }
    }

    /// The ids that consecutive words of a name spell, as `find-all` in `6501_find-all`.
    pub fn among_words<'a>(stem: &str, ids: &'a [Self]) -> Vec<&'a Self> {
        const MOST_WORDS: usize = 8;
        let words: Vec<_> = stem.split(|c: char| !c.is_alphanumeric()).collect();
        let runs: Vec<_> = (1..=MOST_WORDS)
            .flat_map(|length| words.windows(length))
            .map(|run| normalised(&run.join("-")))
            .collect();
        ids.iter().filter(|id| runs.contains(&normalised(&id.0))).collect()
    }
}

impl fmt::Display for ProblemId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// A name in lower case and without punctuation, except between two digits: `p1-2` is a copy of
/// `p1`, and must not be taken for `p12`.
fn normalised(name: &str) -> String {
    let mut kept = String::new();
    for word in name.split(|c: char| !c.is_alphanumeric()) {
        let digit = |c: char| c.is_ascii_digit();
        if kept.ends_with(digit) && word.starts_with(digit) {
            kept.push('-');
        }
        kept += &word.to_lowercase();
    }
    kept
}

/// Drops a final number or `copy`, as browsers and file managers add. `None` if there is none.
fn without_copy_suffix(stem: &str) -> Option<&str> {
    let (rest, last) = stem.trim_end_matches([')', ' ']).rsplit_once(['-', '_', ' ', '('])?;
    let is_number = !last.is_empty() && last.bytes().all(|byte| byte.is_ascii_digit());
    (is_number || last.eq_ignore_ascii_case("copy")).then(|| rest.trim_end_matches([' ', '-']))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(stem: &str) -> Option<String> {
        let ids = ["find-all", "lab", "lab-2", "p1", "p12"].map(|id| ProblemId(id.into()));
        ProblemId::named_by(stem, &ids).map(|(id, _)| id.to_string())
    }

    #[test]
    fn students_spellings_find_the_problem() {
        for stem in ["Find_All", "findall", "find-all (1)", "find-all-2", "find-all - Copy (2)"] {
            assert_eq!(named(stem).as_deref(), Some("find-all"), "{stem}");
        }
        assert_eq!(named("find"), None);
    }

    #[test]
    fn the_whole_name_is_tried_before_a_suffix_is_dropped() {
        assert_eq!(named("lab-2").as_deref(), Some("lab-2"));
        assert_eq!(named("Lab_2 (1)").as_deref(), Some("lab-2"));
        assert_eq!(named("lab-3").as_deref(), Some("lab"));
        assert_eq!(named("lab (2)").as_deref(), Some("lab"));
        assert_eq!(named("p1-2").as_deref(), Some("p1"));
    }
}
