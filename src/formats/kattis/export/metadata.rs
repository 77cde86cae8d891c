//! Writes `problem.yaml` and `domjudge-problem.ini`.

use std::path::Path;

use serde_json::json;

use super::layout::Layout;
use super::output_validator::OutputValidator;
use crate::formats::kattis::round_trip::BINARY_KEYWORD;
use crate::formats::notes::Notes;
use crate::formats::yaml;
use crate::problem::Problem;
use crate::support::error::Result;
use crate::support::files;
use crate::support::template::Templates;
use crate::support::units::{Size, show_time};

const TEMPLATES: [(&str, &str); 1] =
    [("problem.yaml", include_str!("../templates/problem.yaml.jinja"))];

/// `shared_flags` are the output validator's flags on every test, and may be empty.
pub fn write(
    problem: &Problem,
    layout: &Layout,
    output_validator: &OutputValidator,
    shared_flags: &str,
    out: &Path,
    notes: &mut Notes,
) -> Result<()> {
    let limits = problem.limits;
    let values = json!({
        "title": yaml::quote(&problem.title),
        "uuid": uuid(problem),
        "scoring": layout.is_scoring,
        "validation": output_validator.validation,
        "flags": (!shared_flags.is_empty()).then(|| yaml::quote(shared_flags)),
        "keyword": problem.binary.then_some(BINARY_KEYWORD),
        "memory": whole_mebibytes(limits.memory),
        "output": whole_mebibytes(limits.output),
    });
    let problem_yaml = Templates::new(&TEMPLATES)?.fill("problem.yaml", values)?;
    files::write(&out.join("problem.yaml"), problem_yaml)?;
    let seconds = limits.time.as_nanos() as f64 / 1e9;
    files::write(&out.join("domjudge-problem.ini"), format!("timelimit = {seconds}\n"))?;
    note_losses(problem, notes);
    Ok(())
}

/// Notes the settings that the package cannot state exactly, or at all.
fn note_losses(problem: &Problem, notes: &mut Notes) {
    let limits = problem.limits;
    let is_rounded = |size: Size| Size::mib(whole_mebibytes(size)) != size;
    if is_rounded(limits.memory) || is_rounded(limits.output) {
        notes.push("The memory and output limits are rounded up to whole MiB.".into());
    }
    notes.push(format!(
        "The time limit, {}, is in domjudge-problem.ini. Kattis derives its own from the accepted \
         solutions.",
        show_time(limits.time)
    ));
    for language in &problem.languages_with_allowance {
        notes.push(format!("The format has no place for the limits of {}.", language.name));
    }
    let has_solution_hints = problem.solutions.iter().any(|solution| solution.hint.is_some());
    if !problem.hints.is_empty() || has_solution_hints {
        notes.push("The format has no place for hints.".into());
    }
}

fn whole_mebibytes(size: Size) -> u64 {
    size.0.div_ceil(Size::mib(1).0)
}

/// A UUID that is the same for every export of a problem, so that a judge which has the package
/// takes the next export as an update.
fn uuid(problem: &Problem) -> String {
    let hex = blake3::hash(format!("{}\n{}", problem.id, problem.title).as_bytes()).to_hex();
    format!("{}-{}-8{}-a{}-{}", &hex[..8], &hex[8..12], &hex[12..15], &hex[15..18], &hex[18..30])
}
