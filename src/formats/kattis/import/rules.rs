//! Reads `submissions.yaml`, a map from globs to rules about the submissions that they match.

use wildmatch::WildMatch;

use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::Result;

pub const RULES_FILE: &str = "submissions/submissions.yaml";
/// Bounds a glob's length, and the number of patterns that its braces stand for.
const GLOB_LIMIT: usize = 1000;

pub struct Rules(Yaml);

/// The rules that apply to one submission.
pub struct SubmissionRules<'a> {
    /// The rule whose glob is just the name of the submission's folder.
    pub of_folder: Option<&'a Yaml>,
    /// Every rule whose glob matches, in the order of the file.
    pub matching: Vec<&'a Yaml>,
}

impl Rules {
    /// A package without the file has no rules.
    pub fn read(package: &Package) -> Result<Self> {
        let text = package.optional_text(RULES_FILE)?.unwrap_or_default();
        Yaml::parse(&package.show(RULES_FILE), &text).map(Self)
    }

    /// The rules for the submission `submissions/<folder>/<name>`.
    pub fn for_submission(&self, folder: &str, name: &str) -> Result<SubmissionRules<'_>> {
        let mut matching = Vec::new();
        for (glob, rule) in self.0.pairs()? {
            // Every rule must be a map, whether or not it matches.
            rule.pairs()?;
            if matches(glob, folder, name)? {
                matching.push(rule);
            }
        }
        Ok(SubmissionRules { of_folder: self.0.get(folder), matching })
    }
}

impl<'a> SubmissionRules<'a> {
    /// The value in the last rule that has `key`.
    pub fn get(&self, key: &str) -> Option<&'a Yaml> {
        self.matching.iter().rev().find_map(|rule| rule.get(key))
    }

    pub fn keys(&self) -> Result<Vec<&'a str>> {
        let pairs = self.matching.iter().flat_map(|rule| rule.pairs().unwrap_or_default());
        pairs.map(|(key, _)| key.text()).collect()
    }
}

/// Whether a glob, which may hold `{a,b}` alternatives, matches a submission or its folder.
fn matches(glob: &Yaml, folder: &str, name: &str) -> Result<bool> {
    let mut waiting = vec![glob.text()?.trim_end_matches('/').to_string()];
    let mut tried = 0;
    while let Some(pattern) = waiting.pop() {
        tried += 1;
        if tried > GLOB_LIMIT || pattern.len() > GLOB_LIMIT {
            let message = format!("this pattern has over {GLOB_LIMIT} alternatives or characters");
            return Err(glob.error(message).remedy("use `*`"));
        }
        match expand_innermost_braces(&pattern) {
            Some(alternatives) => waiting.extend(alternatives),
            None if matches_without_braces(&pattern, folder, name) => return Ok(true),
            None => {}
        }
    }
    Ok(false)
}

/// `a{b,c}` gives `ab` and `ac`. Returns `None` for a pattern with no braces.
fn expand_innermost_braces(pattern: &str) -> Option<Vec<String>> {
    let (start, after) = pattern.split_once('}')?;
    let (before, choices) = start.rsplit_once('{')?;
    Some(choices.split(',').map(|choice| format!("{before}{choice}{after}")).collect())
}

fn matches_without_braces(pattern: &str, folder: &str, name: &str) -> bool {
    let mut parts = pattern.split('/').zip([folder, name]);
    pattern.matches('/').count() <= 1
        && parts.all(|(pattern, part)| WildMatch::new(pattern).matches(part))
}
