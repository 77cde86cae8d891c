//! Reads `problem.yaml`, and refuses the kinds of problem that the judge cannot run.

use super::constants::Constants;
use super::domjudge::Ini;
use super::limits::{self, Limits};
use crate::formats::kattis::round_trip::BINARY_KEYWORD;
use crate::formats::notes::{Notes, unsupported};
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::Result;

/// The keys of every version of the format, since packages in the drafts mix them.
const KEYS: &str = "problem_format_version type name uuid version author credits source \
    source_url license rights_owner embargo_until limits validation validator_flags grading \
    scoring keywords languages allow_file_writing constants";

/// The version of the format that a package is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Legacy,
    /// 2023-07.
    Draft,
    /// 2025-09.
    Current,
}

pub struct Metadata {
    /// `problem.yaml`, which is empty if the package has none.
    pub yaml: Yaml,
    pub version: Version,
    /// Whether the problem gives scores. Otherwise it is pass-fail.
    pub scoring: bool,
    pub interactive: bool,
    /// The words of the key `validation`.
    validation: Vec<String>,
    /// Whether the tests must keep their exact bytes.
    pub binary: bool,
    /// The problem's name in `domjudge-problem.ini`.
    pub domjudge_name: Option<String>,
    pub limits: Limits,
    pub constants: Constants,
}

impl Metadata {
    pub fn read(package: &Package, notes: &mut Notes) -> Result<Self> {
        let text = package.optional_text("problem.yaml")?.unwrap_or_default();
        let yaml = Yaml::parse(&package.show("problem.yaml"), &text)?;
        // The version comes first, since a later one would explain an unknown key.
        let version = yaml.get("problem_format_version").map_or(Ok(Version::Legacy), version)?;
        yaml.check_keys(KEYS)?;
        let types = known_words(&yaml, "type", "pass-fail scoring interactive")?;
        let validation = known_words(&yaml, "validation", "default custom interactive score")?;
        refuse_unsupported_keys(&yaml)?;
        refuse_unsupported_folders(package)?;
        note_languages(&yaml, notes)?;

        limits::check_keys(&yaml, notes)?;
        let ini = Ini::read(package, notes)?;
        let default_multiplier = if version == Version::Legacy { 5.0 } else { 2.0 };
        let limits = Limits::read(package, &yaml, &ini, default_multiplier, notes)?;

        let declares = |wanted: &str| types.iter().chain(&validation).any(|word| word == wanted);
        let keywords = yaml.get("keywords").and_then(|list| list.words().ok()).unwrap_or_default();
        Ok(Self {
            version,
            scoring: declares("scoring"),
            interactive: declares("interactive"),
            binary: keywords.iter().any(|keyword| keyword == BINARY_KEYWORD),
            domjudge_name: ini.name,
            limits,
            constants: Constants::read(&yaml)?,
            validation,
            yaml,
        })
    }

    /// Whether the key `validation` holds this word.
    pub fn validation_has(&self, wanted: &str) -> bool {
        self.validation.iter().any(|word| word == wanted)
    }
}

fn version(written: &Yaml) -> Result<Version> {
    match written.text()? {
        "legacy" | "legacy-icpc" => Ok(Version::Legacy),
        "2023-07-draft" | "2023-07" | "draft" => Ok(Version::Draft),
        "2025-09" | "2025-09-draft" => Ok(Version::Current),
        other => Err(written
            .error(format!(
                "this is format {other}; this judge reads legacy, 2023-07-draft and 2025-09"
            ))
            .remedy("check the version, or install a newer judge")),
    }
}

/// The words of `key`, each of which must be among the space-separated `known` ones.
fn known_words(yaml: &Yaml, key: &str, known: &str) -> Result<Vec<String>> {
    let Some(value) = yaml.get(key) else { return Ok(Vec::new()) };
    let words = value.words()?;
    match words.iter().find(|word| !known.split(' ').any(|known| known == *word)) {
        Some(word) if ["multi-pass", "submit-answer"].contains(&word.as_str()) => Err(value
            .error(unsupported(&format!("a {word} problem")))
            .remedy("the judge runs a program once on each test; use another judge for this one")),
        Some(word) => Err(value
            .error(format!("unknown {key} `{word}`"))
            .remedy(format!("use one of: {}", known.replace(' ', ", ")))
            .suggest(word, known.split(' '))),
        None => Ok(words),
    }
}

fn refuse_unsupported_keys(yaml: &Yaml) -> Result<()> {
    for grading in ["grading", "scoring"].into_iter().filter_map(|key| yaml.get(key)) {
        grading.check_keys("objective show_test_data_groups").map_err(|error| {
            error.remedy("keep `objective` here, and the rest in data/testdata.yaml")
        })?;
        if let Some(objective) = grading.get("objective")
            && objective.one_of("min max")? == "min"
        {
            return Err(objective
                .error(unsupported("a score to minimise"))
                .remedy("make the validator give more for better"));
        }
    }
    if let Some(file_writing) = yaml.get("allow_file_writing")
        && file_writing.boolean()?
    {
        return Err(file_writing
            .error(unsupported("`allow_file_writing`"))
            .remedy("the sandbox lets a solution write no file; remove the key if none needs to"));
    }
    Ok(())
}

fn refuse_unsupported_folders(package: &Package) -> Result<()> {
    let folders = [
        ("include", "code that is included with every submission"),
        ("static_validator", "a static validator"),
    ];
    match folders.into_iter().find(|(folder, _)| package.is_folder(folder)) {
        Some((folder, feature)) => Err(package
            .error(folder, unsupported(feature))
            .remedy("remove the folder, if the problem can do without it")),
        None => Ok(()),
    }
}

/// Notes that a restriction to some programming languages is not kept.
fn note_languages(yaml: &Yaml, notes: &mut Notes) -> Result<()> {
    let Some(languages) = yaml.get("languages") else { return Ok(()) };
    let allowed = languages.words()?;
    if allowed[..] != ["all"] {
        notes.push(format!(
            "The package allows only {}; the judge takes every configured language.",
            allowed.join(", ")
        ));
    }
    Ok(())
}
