//! Reads a package's limits on time, memory and output.

use std::time::Duration;

use super::domjudge::{INI, Ini};
use crate::formats::imported::TimeRule;
use crate::formats::notes::Notes;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::{Error, Result};
use crate::support::units::{Size, parse_time, show_time};

const KEPT_KEYS: &str =
    "time_limit time_multiplier time_safety_margin time_multipliers time_resolution memory output";
/// The limits for which the judge has its own.
const REPLACED_KEYS: &str = "code compilation_time compilation_memory validation_time \
    validation_memory validation_output validation_passes";
/// The limit that the specification calls typical. Most packages count on more memory than a
/// workspace gives by default.
const DEFAULT_MEMORY: Size = Size::mib(2048);

pub struct Limits {
    pub time: Option<Duration>,
    /// How to infer the time limit, if there is none.
    pub time_rule: TimeRule,
    pub memory: Size,
    pub output: Option<Size>,
}

/// Refuses unknown keys under `limits` in `problem.yaml`, and notes those that are not kept.
pub fn check_keys(problem_yaml: &Yaml, notes: &mut Notes) -> Result<()> {
    let Some(limits) = problem_yaml.get("limits") else { return Ok(()) };
    limits.check_keys(&format!("{KEPT_KEYS} {REPLACED_KEYS}"))?;
    let replaced: Vec<_> =
        REPLACED_KEYS.split_whitespace().filter(|key| limits.get(key).is_some()).collect();
    if !replaced.is_empty() {
        notes.push(format!("The judge's own limits stand in for these: {}.", replaced.join(", ")));
    }
    match limits.get("time_multipliers") {
        Some(multipliers) => multipliers.check_keys("ac_to_time_limit time_limit_to_tle"),
        None => Ok(()),
    }
}

impl Limits {
    pub fn read(
        package: &Package,
        problem_yaml: &Yaml,
        ini: &Ini,
        default_multiplier: f64,
        notes: &mut Notes,
    ) -> Result<Self> {
        let limit = |key| problem_yaml.get("limits")?.get(key);
        let time = time_limit(package, limit("time_limit"), ini, notes)?;
        let multiplier = limit("time_multipliers")
            .and_then(|multipliers| multipliers.get("ac_to_time_limit"))
            .or(limit("time_multiplier"));
        let time_rule = TimeRule {
            multiplier: multiplier.map_or(Ok(default_multiplier), Yaml::number)?,
            resolution: limit("time_resolution").map_or(Ok(1.0), Yaml::number)?.max(0.001),
        };
        let memory = limit("memory").map_or(Ok(DEFAULT_MEMORY), size)?;
        let output = limit("output").map(size).transpose()?;
        Ok(Self { time, time_rule, memory, output })
    }
}

/// Three files can give the time limit. The first that does counts.
fn time_limit(
    package: &Package,
    in_yaml: Option<&Yaml>,
    ini: &Ini,
    notes: &mut Notes,
) -> Result<Option<Duration>> {
    let own_file = package.optional_text(".timelimit")?;
    let written = [
        ("problem.yaml", in_yaml.map(Yaml::text).transpose()?),
        (".timelimit", own_file.as_deref()),
        (INI, ini.time_limit.as_deref()),
    ];
    let mut chosen = None;
    for (path, text) in written {
        let Some(text) = text else { continue };
        let time = parse_time(text.trim())
            .map_err(|message| unit_error(&message, |cause| package.error(path, cause)))?;
        let (chosen_path, chosen_time) = *chosen.get_or_insert((path, time));
        if chosen_time != time {
            notes.push(format!(
                "The time limit in {chosen_path}, {}, overrules the {} in {path}.",
                show_time(chosen_time),
                show_time(time)
            ));
        }
    }
    Ok(chosen.map(|(_, time)| time))
}

fn size(written: &Yaml) -> Result<Size> {
    Size::parse(written.text()?)
        .map_err(|message| unit_error(&message, |cause| written.error(cause)))
}

/// The parsers of times and sizes fail with `cause; remedy`, and their remedy is meant for TOML.
/// This keeps the cause, which `locate` makes an error of, and gives a remedy for a package.
fn unit_error(message: &str, locate: impl Fn(&str) -> Error) -> Error {
    let cause = message.rsplit_once("; ").map_or(message, |(cause, _)| cause);
    locate(cause).remedy("write a plain number of seconds or of MiB")
}
