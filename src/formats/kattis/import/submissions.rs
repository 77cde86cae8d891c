//! Turns `submissions/` into solutions, each with the verdicts that its folder, `submissions.yaml`
//! or DOMjudge's comment allows.

use wildmatch::WildMatch;

use super::Draft;
use super::manifest::SolutionTable;
use super::metadata::{Metadata, Version};
use super::programs::{self, Copied};
use crate::formats::yaml::Yaml;
use crate::formats::{base, some_of};
use crate::problem::Verdict::{self, *};
use crate::support::error::Result;
use crate::toolchain::Source;

const RULES: &str = "submissions/submissions.yaml";
const ANY: [Verdict; 6] =
    [Accepted, WrongAnswer, TimeLimit, RuntimeError, MemoryLimit, OutputLimit];
const KEPT_KEYS: [&str; 6] =
    ["permitted", "language", "entrypoint", "authors", "model_solution", "use_for_time_limit"];
const MOST_ALTERNATIVES: usize = 1000;

/// A solution that the package calls accepted.
pub struct AcceptedSolution {
    pub file: String,
    pub sets_time_limit: bool,
}

/// What some verdict of a solution must be, and what each may be.
struct Expectation {
    required: Vec<Verdict>,
    permitted: Vec<Verdict>,
}

/// With `scores`, an accepted solution need not earn every point. The model solution is returned first.
pub fn convert(
    draft: &mut Draft,
    metadata: &Metadata,
    scores: bool,
) -> Result<Vec<AcceptedSolution>> {
    let package = draft.package;
    let text = package.has(RULES).then(|| package.text(RULES)).transpose()?;
    let rules = Yaml::parse(&package.show(RULES), &text.unwrap_or_default())?;
    let (mut models, mut unchecked) = (Vec::new(), Vec::new());
    for from in
        package.entries("submissions").into_iter().flat_map(|folder| package.entries(folder))
    {
        let name = &from["submissions/".len()..];
        let folder = name.split('/').next().unwrap_or(name);
        let mut matching = Vec::new();
        for (glob, rule) in rules.pairs()? {
            rule.pairs()?;
            matching.extend(matches(glob, name)?.then_some(rule));
        }
        let setting = |key| matching.iter().rev().find_map(|rule| rule.get(key));
        let expect = expectation(folder, rules.get(folder), &matching)?;
        let expect = expect.map(|expect| match (metadata.version, &expect[..]) {
            // There, a solution need only earn its folder's verdict on some test, not on the first that it fails.
            (Version::Legacy, [TimeLimit]) if matching.is_empty() => vec![TimeLimit, WrongAnswer],
            (Version::Legacy, [RuntimeError, MemoryLimit]) if matching.is_empty() => {
                vec![RuntimeError, MemoryLimit, WrongAnswer, TimeLimit]
            }
            _ => expect,
        });
        let within = format!("solutions/{}/", folder.replace('\\', "-"));
        package.mark_used(from);
        let copied = match expect {
            None => Err("its folder names no verdict".into()),
            Some(expect) if expect.is_empty() => Err(format!("{RULES} leaves it no verdict")),
            Some(expect) => {
                programs::copy(draft, metadata, from, &within)?.map(|copied| (copied, expect))
            }
        };
        let (Copied { path, source }, expect) = match copied {
            Ok(kept) => kept,
            Err(reason) => {
                draft.skipped.push(format!("{from}: {reason}"));
                continue;
            }
        };
        if let Some(reason) = mismatch(&source, setting("language"), setting("entrypoint"))? {
            programs::remove(&draft.folder.join(path))?;
            draft.skipped.push(format!("{from}: {reason}"));
            continue;
        }
        let mut expect = declared(&source).unwrap_or(expect);
        if expect == [Accepted] {
            let is_model = setting("model_solution").map_or(Ok(false), Yaml::boolean)?;
            let sets_time_limit =
                setting("use_for_time_limit").is_none_or(|it| it.boolean().unwrap_or(true));
            models.insert(
                if is_model { 0 } else { models.len() },
                AcceptedSolution { file: path.clone(), sets_time_limit },
            );
            expect.extend(scores.then_some(WrongAnswer));
        }
        let score = setting("score").and_then(|score| score.number().ok());
        for (key, _) in matching.iter().flat_map(|rule| rule.pairs().unwrap_or_default()) {
            let key = key.text()?;
            let is_implied = key == "required"
                && setting(key).is_some_and(|list| {
                    let words = list.items().iter().filter_map(|word| verdicts(word.text().ok()?));
                    let required: Vec<_> = words.flatten().collect();
                    expect.iter().all(|verdict| required.contains(&verdict))
                });
            if !(KEPT_KEYS.contains(&key)
                || is_implied
                || unchecked.contains(&key)
                || (key == "score" && score.is_some()))
            {
                unchecked.push(key);
            }
        }
        draft.manifest.solutions.push(SolutionTable { file: path, expect, score });
    }
    if !unchecked.is_empty() {
        draft.notes.push(format!(
            "What {RULES} demands under these keys is not checked: {}.",
            some_of(&unchecked)
        ));
    }
    Ok(models)
}

/// The verdicts that a word of the format, or of DOMjudge, stands for.
fn verdicts(word: &str) -> Option<&'static [Verdict]> {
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

/// A rule under the folder's own name replaces the folder's demands; any other adds to them.
fn expectation(
    folder: &str,
    own: Option<&Yaml>,
    matching: &[&Yaml],
) -> Result<Option<Vec<Verdict>>> {
    let usual = verdicts(folder).map(|usual| Expectation {
        required: usual.into(),
        permitted: [&[Accepted], usual].concat(),
    });
    let says_something =
        matching.iter().any(|rule| rule.get("permitted").or(rule.get("required")).is_some());
    let anything = || Expectation { required: ANY.into(), permitted: ANY.into() };
    let Some(first) = usual.or_else(|| says_something.then(anything)) else { return Ok(None) };
    let mut demands =
        vec![own.map_or(Ok(None), |rule| first.with(rule).map(Some))?.unwrap_or(first)];
    for rule in
        matching.iter().filter(|rule| rule.get("permitted").or(rule.get("required")).is_some())
    {
        demands.push(anything().with(rule)?);
    }
    let possible = |verdict: &Verdict| {
        demands.iter().all(|demand| {
            demand.permitted.contains(verdict)
                && (*verdict != Accepted || demand.required.contains(verdict))
        })
    };
    Ok(Some(ANY.into_iter().chain([CompileError]).filter(possible).collect()))
}

impl Expectation {
    fn with(&self, rule: &Yaml) -> Result<Self> {
        let read = |key, usual: &[Verdict]| {
            let Some(list) = rule.get(key) else { return Result::<_>::Ok(usual.to_vec()) };
            let words = list
                .items()
                .iter()
                .map(|word| word.one_of("AC WA TLE RTE"))
                .collect::<Result<Vec<_>>>()?;
            Ok(words.into_iter().filter_map(verdicts).flatten().copied().collect())
        };
        Ok(Self {
            required: read("required", &self.required)?,
            permitted: read("permitted", &self.permitted)?,
        })
    }
}

/// DOMjudge's `@EXPECTED_RESULTS@: CORRECT, TIMELIMIT`.
fn declared(source: &Source) -> Option<Vec<Verdict>> {
    let (_, rest) =
        source.files.values().find_map(|text| text.split_once("@EXPECTED_RESULTS@:"))?;
    let words = rest.lines().next()?.trim_end().trim_end_matches("*/").split(',');
    words.map(verdicts).collect::<Option<Vec<_>>>().map(|lists| lists.concat())
}

/// Why the judge would build a solution otherwise than `submissions.yaml` says.
fn mismatch(
    source: &Source,
    language: Option<&Yaml>,
    entry: Option<&Yaml>,
) -> Result<Option<String>> {
    let (language, entry) =
        (language.map(Yaml::text).transpose()?, entry.map(Yaml::text).transpose()?);
    let id = &source.language.id;
    let language = language.filter(|code| code != id && code.strip_suffix('3') != Some(id));
    let entry = entry.filter(|entry| source.files.len() > 1 && base(entry) != base(&source.main));
    let reason = language.map(|code| format!("its language, {code}, is not configured"));
    Ok(reason.or(entry.map(|entry| {
        format!("it starts at {entry}, and the judge would start it at {}", source.main)
    })))
}

/// Whether a glob matches a submission or its folder.
fn matches(glob: &Yaml, name: &str) -> Result<bool> {
    let (mut waiting, mut tried) = (vec![glob.text()?.trim_end_matches('/').to_string()], 0);
    while let Some(pattern) = waiting.pop() {
        tried += 1;
        if tried > MOST_ALTERNATIVES || pattern.len() > MOST_ALTERNATIVES {
            return Err(glob
                .error(format!(
                    "this pattern has over {MOST_ALTERNATIVES} alternatives or characters"
                ))
                .remedy("use `*`"));
        }
        let braces = pattern
            .split_once('}')
            .and_then(|(start, after)| Some((start.rsplit_once('{')?, after)));
        if let Some(((before, choices), after)) = braces {
            waiting.extend(choices.split(',').map(|choice| format!("{before}{choice}{after}")));
        } else if pattern.matches('/').count() <= 1
            && pattern
                .split('/')
                .zip(name.split('/'))
                .all(|(pattern, part)| WildMatch::new(pattern).matches(part))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
