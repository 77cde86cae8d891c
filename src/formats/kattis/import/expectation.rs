//! Works out which verdicts a package allows a submission, from its folder, from
//! `submissions.yaml` or from DOMjudge's comment.

use super::metadata::Version;
use super::rules::SubmissionRules;
use crate::formats::yaml::Yaml;
use crate::problem::Verdict::{self, *};
use crate::support::error::Result;
use crate::toolchain::Source;

/// Every verdict that a test can have. All but the first are failures.
const ANY: [Verdict; 6] =
    [Accepted, WrongAnswer, TimeLimit, RuntimeError, MemoryLimit, OutputLimit];

/// What a package demands of the verdicts of a submission's tests.
struct Expectation {
    /// At least one test must get one of these.
    required: Vec<Verdict>,
    /// Every test must get one of these.
    permitted: Vec<Verdict>,
}

/// The verdicts that a submission in `folder` may get, or `None` if nothing says. A rule under the
/// folder's own name replaces what the folder demands; any other rule adds to it.
pub fn allowed_verdicts(
    folder: &str,
    rules: &SubmissionRules,
    version: Version,
) -> Result<Option<Vec<Verdict>>> {
    let names_verdicts = |rule: &&Yaml| rule.get("permitted").or(rule.get("required")).is_some();
    let verdict_rules: Vec<_> = rules.matching.iter().copied().filter(names_verdicts).collect();
    let mut of_folder = match verdicts_named(folder) {
        Some(named) => {
            Expectation { required: named.into(), permitted: [&[Accepted], named].concat() }
        }
        None if verdict_rules.is_empty() => return Ok(None),
        None => Expectation::anything(),
    };
    if let Some(rule) = rules.of_folder {
        of_folder = of_folder.overridden_by(rule)?;
    }
    let mut expectations = vec![of_folder];
    for rule in verdict_rules {
        expectations.push(Expectation::anything().overridden_by(rule)?);
    }

    let is_allowed = |verdict: &Verdict| expectations.iter().all(|one| one.allows(*verdict));
    let mut allowed: Vec<_> = ANY.into_iter().chain([CompileError]).filter(is_allowed).collect();
    if version == Version::Legacy && rules.matching.is_empty() {
        // In the legacy version, a submission need only earn its folder's verdict on some test.
        // The judge's verdict is that of the first test to fail, which may be a milder one.
        match allowed[..] {
            [TimeLimit] => allowed.push(WrongAnswer),
            [RuntimeError, MemoryLimit] => allowed.extend([WrongAnswer, TimeLimit]),
            _ => {}
        }
    }
    Ok(Some(allowed))
}

/// The verdicts in DOMjudge's comment, `@EXPECTED_RESULTS@: CORRECT, TIMELIMIT`.
pub fn declared_in(source: &Source) -> Option<Vec<Verdict>> {
    let (_, rest) =
        source.files().values().find_map(|text| text.split_once("@EXPECTED_RESULTS@:"))?;
    let words = rest.lines().next()?.trim_end().trim_end_matches("*/").split(',');
    words.map(verdicts_named).collect::<Option<Vec<_>>>().map(|lists| lists.concat())
}

/// Whether a submission that gets any of `verdicts` is sure to meet the rule `required`.
pub fn satisfies_required(verdicts: &[Verdict], required: &Yaml) -> bool {
    let lists = required.items().iter().filter_map(|word| verdicts_named(word.text().ok()?));
    let required: Vec<_> = lists.flatten().collect();
    verdicts.iter().all(|verdict| required.contains(&verdict))
}

impl Expectation {
    fn anything() -> Self {
        Self { required: ANY.into(), permitted: ANY.into() }
    }

    /// Replaces each list that `rule` has.
    fn overridden_by(self, rule: &Yaml) -> Result<Self> {
        Ok(Self {
            required: rule.get("required").map_or(Ok(self.required), read_verdicts)?,
            permitted: rule.get("permitted").map_or(Ok(self.permitted), read_verdicts)?,
        })
    }

    /// Whether the judge may give `verdict` overall. That of the first failing test need not be a
    /// required one, since a later test may be. But an accepted submission has no other verdict.
    fn allows(&self, verdict: Verdict) -> bool {
        self.permitted.contains(&verdict)
            && (verdict != Accepted || self.required.contains(&verdict))
    }
}

fn read_verdicts(list: &Yaml) -> Result<Vec<Verdict>> {
    let mut verdicts = Vec::new();
    for word in list.items() {
        verdicts.extend(verdicts_named(word.one_of("AC WA TLE RTE")?).unwrap_or_default());
    }
    Ok(verdicts)
}

/// The verdicts that a word of the format, or of DOMjudge, stands for.
fn verdicts_named(word: &str) -> Option<&'static [Verdict]> {
    Some(match word.trim().to_lowercase().replace('-', "_").as_str() {
        "ac" | "accepted" | "correct" => &[Accepted],
        "wa" | "wrong_answer" | "no_output" => &[WrongAnswer],
        "tle" | "time_limit_exceeded" | "timelimit" => &[TimeLimit],
        "rte" | "run_time_error" | "run_error" => &[RuntimeError, MemoryLimit],
        "output_limit" | "output_limit_exceeded" => &[OutputLimit],
        "compiler_error" => &[CompileError],
        "brute_force" => &[TimeLimit, RuntimeError, MemoryLimit],
        "rejected" | "partially_accepted" => &ANY[1..],
        _ => return None,
    })
}
