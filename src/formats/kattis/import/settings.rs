//! The YAML files under `data/`, which hold the settings of a folder or of one test.

use super::metadata::Metadata;
use crate::formats::notes::unsupported;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::Result;

/// The settings files that apply to a folder or a test, outermost first.
#[derive(Clone, Default)]
pub struct InheritedSettings(Vec<Yaml>);

/// A list of arguments for one validator, or for all.
pub struct ValidatorArguments {
    /// The name of the validator, or `None` for all.
    validator: Option<String>,
    pub words: Vec<String>,
}

impl InheritedSettings {
    /// The value in the innermost file that has `key`.
    pub fn get(&self, key: &str) -> Option<&Yaml> {
        self.0.iter().rev().find_map(|file| file.get(key))
    }

    /// The innermost value of `<program>_args` or of its older spelling, `<program>_flags`.
    pub fn arguments(&self, program: &str) -> Option<&Yaml> {
        let keys = [format!("{program}_args"), format!("{program}_flags")];
        self.0.iter().rev().find_map(|file| keys.iter().find_map(|key| file.get(key)))
    }

    /// These settings, with `file` as the innermost.
    pub fn with(&self, file: Option<Yaml>) -> Self {
        Self(self.0.iter().cloned().chain(file).collect())
    }
}

impl ValidatorArguments {
    /// Reads any of three forms: words for all validators, `{name, flags}` for one, or a map from
    /// validators' names to their words.
    pub fn read(written: Option<&Yaml>) -> Result<Vec<Self>> {
        let Some(written) = written else { return Ok(Vec::new()) };
        if !written.is_map() {
            return Ok(vec![Self { validator: None, words: written.words()? }]);
        }
        let named = |name: &Yaml, words: Option<&Yaml>| {
            let validator = Some(name.text()?.into());
            Ok(Self { validator, words: words.map_or(Ok(Vec::new()), Yaml::words)? })
        };
        if let Some(name) = written.get("name") {
            written.check_keys("name flags")?;
            return Ok(vec![named(name, written.get("flags"))?]);
        }
        written.pairs()?.iter().map(|(name, words)| named(name, Some(words))).collect()
    }

    /// Whether they are for the validator in `file`, which they may name without its extension.
    pub fn is_for(&self, file: &str) -> bool {
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        self.validator.as_ref().is_none_or(|name| name == file || name == stem)
    }
}

/// Reads the settings file at `path`, if there is one. It may hold only the space-separated `keys`.
pub fn read(
    package: &Package,
    metadata: &Metadata,
    path: &str,
    keys: &str,
) -> Result<Option<Yaml>> {
    let Some(text) = package.optional_text(path)? else { return Ok(None) };
    let yaml = Yaml::parse(&package.show(path), &metadata.constants.expand(&text))?;
    yaml.check_keys(keys)?;
    refuse_unsupported(&yaml)?;
    Ok(Some(yaml))
}

fn refuse_unsupported(yaml: &Yaml) -> Result<()> {
    if let Some(grading) = yaml.get("grading")
        && grading.one_of("default custom")? == "custom"
    {
        return Err(grading
            .error(unsupported("a custom grader"))
            .remedy("say the same with the default grader's `grader_flags`"));
    }
    if let Some(arguments) = yaml.get("args")
        && !arguments.words()?.is_empty()
    {
        return Err(arguments
            .error(unsupported("`args`, a command line for the solution,"))
            .remedy("put the data in the test's input"));
    }
    if let Some(score) = yaml.get("static_validation_score") {
        return Err(score
            .error(unsupported("a static validator"))
            .remedy("remove the key, if the problem can do without it"));
    }
    if let Some(scoring) = yaml.get("scoring") {
        return Err(scoring
            .error(unsupported("`scoring`, whose meaning changed between drafts,"))
            .remedy("write `max_score` and `score_aggregation`"));
    }
    Ok(())
}
