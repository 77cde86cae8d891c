//! Reads a package's settings and limits, and refuses the kinds of problem that the judge lacks.

use std::time::Duration;

use super::constants::Constants;
use super::domjudge::{self, INI};
use super::unsupported;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::formats::{BINARY_KEYWORD, Notes};
use crate::support::error::{Error, Result};
use crate::support::units::{Size, parse_time, show_time};

/// Those of every version, since drafts mix them.
const KEYS: &str = "problem_format_version type name uuid version author credits source source_url license \
    rights_owner embargo_until limits validation validator_flags grading scoring keywords languages \
    allow_file_writing constants";
const KEPT_LIMITS: &str =
    "time_limit time_multiplier time_safety_margin time_multipliers time_resolution memory output";
const OTHER_LIMITS: &str = "code compilation_time compilation_memory validation_time validation_memory \
    validation_output validation_passes";
/// What the specification calls typical. A workspace's default is less than most packages count on.
const USUAL_MEMORY: Size = Size::mib(2048);

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Legacy,
    Draft,
    Current,
}

pub struct Metadata {
    pub yaml: Yaml,
    pub version: Version,
    pub scoring: bool,
    pub interactive: bool,
    /// The words of `validation`.
    pub validation: Vec<String>,
    pub binary: bool,
    /// From `domjudge-problem.ini`.
    pub name: Option<String>,
    pub time: Option<Duration>,
    /// With no time limit, it is this many times the slowest accepted time, rounded up to `resolution`.
    pub multiplier: f64,
    pub resolution: f64,
    pub memory: Size,
    pub output: Option<Size>,
    pub constants: Constants,
}

impl Metadata {
    pub fn read(package: &Package, notes: &mut Notes) -> Result<Self> {
        let text = package.has("problem.yaml").then(|| package.text("problem.yaml")).transpose()?;
        let yaml = Yaml::parse(&package.show("problem.yaml"), &text.unwrap_or_default())?;
        let version = yaml.get("problem_format_version").map_or(Ok(Version::Legacy), version)?;
        yaml.check_keys(KEYS)?;
        let kinds = words_of(&yaml, "type", "pass-fail scoring interactive")?;
        let validation = words_of(&yaml, "validation", "default custom interactive score")?;
        refuse_unsupported(package, &yaml)?;
        if let Some(only) =
            yaml.get("languages").map(Yaml::words).transpose()?.filter(|only| only[..] != ["all"])
        {
            notes.push(format!(
                "The package allows only {}; the judge takes every configured language.",
                only.join(", ")
            ));
        }

        let limits = yaml.get("limits");
        limits
            .map_or(Ok(()), |limits| limits.check_keys(&format!("{KEPT_LIMITS} {OTHER_LIMITS}")))?;
        let limit = |key| limits.and_then(|limits| limits.get(key));
        let others: Vec<_> =
            OTHER_LIMITS.split_whitespace().filter(|key| limit(key).is_some()).collect();
        if !others.is_empty() {
            notes
                .push(format!("The judge's own limits stand in for these: {}.", others.join(", ")));
        }
        let size = |key| {
            limit(key)
                .map(|size| {
                    Size::parse(size.text()?)
                        .map_err(|cause| explained(&cause, |it| size.error(it)))
                })
                .transpose()
        };
        let multipliers = limit("time_multipliers");
        multipliers.map_or(Ok(()), |both| both.check_keys("ac_to_time_limit time_limit_to_tle"))?;
        let multiplier =
            multipliers.and_then(|both| both.get("ac_to_time_limit")).or(limit("time_multiplier"));
        let usual_multiplier = if version == Version::Legacy { 5.0 } else { 2.0 };

        let ini = domjudge::read(package, notes)?;
        let has = |word: &str| kinds.iter().chain(&validation).any(|own| own == word);
        let keywords = yaml.get("keywords").and_then(|all| all.words().ok()).unwrap_or_default();
        Ok(Self {
            version,
            scoring: has("scoring"),
            interactive: has("interactive"),
            binary: keywords.iter().any(|keyword| keyword == BINARY_KEYWORD),
            time: time_limit(package, limit("time_limit"), ini.get("timelimit"), notes)?,
            name: ini.get("name").cloned(),
            multiplier: multiplier.map_or(Ok(usual_multiplier), Yaml::number)?,
            resolution: limit("time_resolution").map_or(Ok(1.0), Yaml::number)?.max(0.001),
            memory: size("memory")?.unwrap_or(USUAL_MEMORY),
            output: size("output")?,
            constants: Constants::read(&yaml)?,
            validation,
            yaml,
        })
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

fn words_of(yaml: &Yaml, key: &str, known: &str) -> Result<Vec<String>> {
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

fn refuse_unsupported(package: &Package, yaml: &Yaml) -> Result<()> {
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
    if let Some(writing) = yaml.get("allow_file_writing")
        && writing.boolean()?
    {
        return Err(writing
            .error(unsupported("`allow_file_writing`"))
            .remedy("the sandbox lets a solution write no file; remove the key if none needs to"));
    }
    let folders = [
        ("include", "code that is included with every submission"),
        ("static_validator", "a static validator"),
    ];
    match folders.into_iter().find(|(folder, _)| package.is_folder(folder)) {
        Some((folder, what)) => Err(package
            .error(folder, unsupported(what))
            .remedy("remove the folder, if the problem can do without it")),
        None => Ok(()),
    }
}

fn time_limit(
    package: &Package,
    own: Option<&Yaml>,
    ini: Option<&String>,
    notes: &mut Notes,
) -> Result<Option<Duration>> {
    let file = package.has(".timelimit").then(|| package.text(".timelimit")).transpose()?;
    let written = [
        ("problem.yaml", own.map(Yaml::text).transpose()?),
        (".timelimit", file.as_deref()),
        (INI, ini.map(String::as_str)),
    ];
    let mut chosen = None;
    for (path, text) in written {
        let Some(text) = text else { continue };
        let time = parse_time(text.trim())
            .map_err(|cause| explained(&cause, |it| package.error(path, it)))?;
        let (first, limit) = *chosen.get_or_insert((path, time));
        if limit != time {
            notes.push(format!(
                "The time limit in {first}, {}, overrules the {} in {path}.",
                show_time(limit),
                show_time(time)
            ));
        }
    }
    Ok(chosen.map(|(_, time)| time))
}

/// Keeps the cause of a unit's error, whose remedy is for TOML.
fn explained(said: &str, error: impl Fn(&str) -> Error) -> Error {
    error(said.rsplit_once("; ").map_or(said, |(cause, _)| cause))
        .remedy("write a plain number of seconds or of MiB")
}
