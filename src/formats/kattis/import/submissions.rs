//! Turns `submissions/` into the problem's solutions, each with the verdicts that it may get.

use super::expectation;
use super::programs::Programs;
use super::rules::{RULES_FILE, Rules, SubmissionRules};
use crate::formats::imported::{AcceptedSolution, ImportedProblem};
use crate::formats::manifest::SolutionTable;
use crate::formats::names::file_name;
use crate::formats::notes::first_few;
use crate::formats::program::Program;
use crate::formats::yaml::Yaml;
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::toolchain::Source;

/// The keys of a rule that are always obeyed, or that demand nothing.
const KEPT_KEYS: [&str; 6] =
    ["permitted", "language", "entrypoint", "authors", "model_solution", "use_for_time_limit"];

struct Submission {
    program: Program,
    /// The verdicts that it may get.
    expect: Vec<Verdict>,
}

/// Returns the accepted solutions, with the model solution first. If the output validator
/// `gives_scores`, an accepted solution need not earn every point.
pub fn read(
    programs: &Programs,
    gives_scores: bool,
    imported: &mut ImportedProblem,
) -> Result<Vec<AcceptedSolution>> {
    let package = programs.package;
    let all_rules = Rules::read(package)?;
    let mut accepted = Vec::new();
    let mut unchecked_keys = Vec::new();
    for folder in package.entries("submissions") {
        for from in package.entries(folder) {
            package.mark_used(from);
            let folder = file_name(folder);
            let rules = all_rules.for_submission(folder, file_name(from))?;
            let Submission { program, mut expect } =
                match read_submission(programs, from, folder, &rules, imported)? {
                    Ok(submission) => submission,
                    Err(reason) => {
                        imported.skip(from, &reason);
                        continue;
                    }
                };
            let file = program.add_to(imported);
            if expect == [Verdict::Accepted] {
                add_accepted(&mut accepted, &file, &rules)?;
                if gives_scores {
                    expect.push(Verdict::WrongAnswer);
                }
            }
            let score = rules.get("score").and_then(|score| score.number().ok());
            let solution = SolutionTable { file, expect, score };
            for key in rules.keys()? {
                if !is_checked(key, &rules, &solution) && !unchecked_keys.contains(&key) {
                    unchecked_keys.push(key);
                }
            }
            imported.manifest.solutions.push(solution);
        }
    }
    if !unchecked_keys.is_empty() {
        let keys = first_few(&unchecked_keys);
        imported
            .note(format!("What {RULES_FILE} demands under these keys is not checked: {keys}."));
    }
    Ok(accepted)
}

/// Reads the submission at `from`, whose folder has the name `folder`. The inner error says why it
/// must be left out.
fn read_submission(
    programs: &Programs,
    from: &str,
    folder: &str,
    rules: &SubmissionRules,
    imported: &ImportedProblem,
) -> Result<Result<Submission, String>> {
    let allowed = match expectation::allowed_verdicts(folder, rules, programs.metadata.version)? {
        None => return Ok(Err("its folder names no verdict".into())),
        Some(allowed) if allowed.is_empty() => {
            return Ok(Err(format!("{RULES_FILE} leaves it no verdict")));
        }
        Some(allowed) => allowed,
    };
    let within = format!("solutions/{}/", folder.replace('\\', "-"));
    let program = match programs.read(from, &within, imported)? {
        Ok(program) => program,
        Err(reason) => return Ok(Err(reason)),
    };
    if let Some(reason) = build_mismatch(&program.source, rules)? {
        return Ok(Err(reason));
    }
    let expect = expectation::declared_in(&program.source).unwrap_or(allowed);
    Ok(Ok(Submission { program, expect }))
}

/// Says how the judge would build a solution otherwise than its rules ask, if it would.
fn build_mismatch(source: &Source, rules: &SubmissionRules) -> Result<Option<String>> {
    let language = rules.get("language").map(Yaml::text).transpose()?;
    let entry_point = rules.get("entrypoint").map(Yaml::text).transpose()?;
    // The format's `python3` is the judge's `python`.
    let id = &source.language.id;
    if let Some(code) = language.filter(|code| code != id && code.strip_suffix('3') != Some(id)) {
        return Ok(Some(format!("its language, {code}, is not configured")));
    }
    let main = source.main();
    Ok(entry_point
        .filter(|entry| source.files().len() > 1 && file_name(entry) != file_name(main))
        .map(|entry| format!("it starts at {entry}, and the judge would start it at {main}")))
}

fn add_accepted(
    accepted: &mut Vec<AcceptedSolution>,
    file: &str,
    rules: &SubmissionRules,
) -> Result<()> {
    let is_model = rules.get("model_solution").map_or(Ok(false), Yaml::boolean)?;
    let sets_time_limit =
        rules.get("use_for_time_limit").is_none_or(|value| value.boolean().unwrap_or(true));
    let position = if is_model { 0 } else { accepted.len() };
    accepted.insert(position, AcceptedSolution { file: file.into(), sets_time_limit });
    Ok(())
}

/// Whether `judge verify` will hold the solution to what its rules demand under `key`.
fn is_checked(key: &str, rules: &SubmissionRules, solution: &SolutionTable) -> bool {
    match key {
        "required" => rules
            .get(key)
            .is_some_and(|required| expectation::satisfies_required(&solution.expect, required)),
        "score" => solution.score.is_some(),
        _ => KEPT_KEYS.contains(&key),
    }
}
