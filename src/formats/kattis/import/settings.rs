//! The YAML files under `data/`, which hold settings for a folder or for one test.

use super::metadata::Metadata;
use super::unsupported;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::Result;

/// Settings files, outermost first.
#[derive(Clone, Default)]
pub struct InheritedSettings(Vec<Yaml>);

impl InheritedSettings {
    pub fn get(&self, key: &str) -> Option<&Yaml> {
        self.0.iter().rev().find_map(|file| file.get(key))
    }

    /// The nearest of `<kind>_args` and its older spelling.
    pub fn arguments(&self, kind: &str) -> Option<&Yaml> {
        let keys = ["args", "flags"].map(|end| format!("{kind}_{end}"));
        self.0.iter().rev().find_map(|file| keys.iter().find_map(|key| file.get(key)))
    }

    pub fn with(&self, file: Option<Yaml>) -> Self {
        Self(self.0.iter().cloned().chain(file).collect())
    }
}

/// `None` if there is no such file. It may hold only the given `keys`.
pub fn read(
    package: &Package,
    metadata: &Metadata,
    path: &str,
    keys: &str,
) -> Result<Option<Yaml>> {
    if !package.has(path) {
        return Ok(None);
    }
    let yaml = Yaml::parse(&package.show(path), &metadata.constants.expand(&package.text(path)?))?;
    yaml.check_keys(keys)?;
    let refuse = |at: &Yaml, what, remedy| Err(at.error(unsupported(what)).remedy(remedy));
    if let Some(grading) = yaml.get("grading")
        && grading.one_of("default custom")? == "custom"
    {
        return refuse(
            grading,
            "a custom grader",
            "say the same with the default grader's `grader_flags`",
        );
    }
    if let Some(arguments) = yaml.get("args")
        && !arguments.words()?.is_empty()
    {
        return refuse(
            arguments,
            "`args`, a command line for the solution,",
            "put the data in the test's input",
        );
    }
    if let Some(score) = yaml.get("static_validation_score") {
        return refuse(
            score,
            "a static validator",
            "remove the key, if the problem can do without it",
        );
    }
    if let Some(scoring) = yaml.get("scoring") {
        return refuse(
            scoring,
            "`scoring`, whose meaning changed between drafts,",
            "write `max_score` and `score_aggregation`",
        );
    }
    Ok(Some(yaml))
}

/// Arguments, each list with the one program that it is for, if it is not for all.
pub fn by_program(written: Option<&Yaml>) -> Result<Vec<(Option<String>, Vec<String>)>> {
    let Some(written) = written else { return Ok(Vec::new()) };
    if !written.is_map() {
        return Ok(vec![(None, written.words()?)]);
    }
    if let Some(name) = written.get("name") {
        written.check_keys("name flags")?;
        return Ok(vec![(
            Some(name.text()?.into()),
            written.get("flags").map_or(Ok(Vec::new()), Yaml::words)?,
        )]);
    }
    written
        .pairs()?
        .iter()
        .map(|(name, words)| Ok((Some(name.text()?.into()), words.words()?)))
        .collect()
}
