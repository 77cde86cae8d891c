//! The smallest input on which a solution fails.

use std::time::{Duration, Instant};

use super::case::Case;
use super::depth::Depth;
use super::diagnosis::Counterexample;
use super::search::{CounterexampleSearch, Failure};
use crate::problem::input::Draw;
use crate::problem::{Problem, Verdict};
use crate::support::content::{CHUNK, Content};
use crate::support::error::Result;
use crate::support::text;
use crate::support::units::Size;

const USUAL_TIME: Duration = Duration::from_secs(2);
/// A wrong answer on a test larger than this is best shown by its diff, at once.
const LARGEST_RETRIED: Size = Size::mib(1);
const WANTED: [Verdict; 2] = [Verdict::WrongAnswer, Verdict::RuntimeError];
/// `judge explain` is only offered for an input that it can draw at a glance.
const LONGEST_EXPLAINED: usize = 80;

pub fn find(case: &Case, depth: Depth, notes: &mut Vec<String>) -> Result<Option<Failure>> {
    let problem = case.suite.problem;
    let allowed = &problem.feedback;
    let mut explain = |why: &str| notes.extend(allowed.counterexample.then(|| why.to_string()));
    let is_stress = matches!(depth, Depth::Stress(_));
    if is_stress && !allowed.counterexample {
        notes.push("This problem has the search for a failing input switched off.".into());
        return Ok(None);
    }
    if !(allowed.counterexample || allowed.mistake || allowed.crash) {
        return Ok(None);
    }
    let search = CounterexampleSearch::new(case.suite, case.program, &WANTED, case.patience());
    let can_answer = case.suite.tests.can_answer();
    let Some(description) = problem.input.as_ref().filter(|_| can_answer) else {
        if is_stress || problem.withheld.is_some() {
            let why = match can_answer {
                true => "the problem does not describe its input",
                false => case.suite.tests.why_no_answer(),
            };
            explain(&format!("No new inputs were tried: {why}."));
        }
        return Ok(smallest_test(case, &search, true));
    };
    if !case.suite.tests.needs_no_answer() {
        case.suite.jury.reference().program()?;
    }
    let time = if let Depth::Stress(time) = depth { time } else { USUAL_TIME };
    let known = smallest_test(case, &search, false);
    let found = search
        .smallest(description, usize::MAX, time, known.as_ref().map(|failure| &failure.input[..]))
        .or(known);
    if found.is_none() && is_stress {
        explain(&format!("It also passed {} more.", text::count(search.tried(), "small input")));
    }
    Ok(found)
}

/// An array that is too small fails only on a large input. One is drawn, so that no hidden test is used.
pub fn large(case: &Case) -> Option<Failure> {
    let problem = case.suite.problem;
    let description = problem.input.as_ref().filter(|_| WANTED.contains(&case.report.verdict))?;
    let input =
        description.draw(&Draw { seed: "large".into(), step: 1, steps: 1, tiny: false }).ok()?;
    CounterexampleSearch::new(case.suite, case.program, &WANTED, problem.limits.time)
        .try_input(&input)
}

/// The smallest visible test that fails when run again. With `skipped_too`,
/// those that were not run are candidates as well.
fn smallest_test(case: &Case, search: &CounterexampleSearch, skipped_too: bool) -> Option<Failure> {
    let verdict = |index: usize| case.report.tests[index].verdict;
    let candidates = case.visible_tests().filter(|&index| {
        WANTED.contains(&verdict(index)) || (skipped_too && verdict(index) == Verdict::Skipped)
    });
    let mut by_size: Vec<_> = candidates
        .filter_map(|index| {
            let test = case.suite.tests.data(index).ok()?;
            let is_worth_it = verdict(index) == Verdict::RuntimeError
                || test.input.len() + test.answer.len() <= LARGEST_RETRIED.0;
            is_worth_it.then_some((test.input.len(), index))
        })
        .collect();
    by_size.sort_unstable();
    let started = Instant::now();
    let in_time = by_size
        .into_iter()
        .filter(|&(_, index)| verdict(index) != Verdict::Skipped || started.elapsed() < USUAL_TIME);
    in_time.take_while(|_| started.elapsed() < 2 * USUAL_TIME).find_map(|(_, index)| {
        search.try_test(case.suite.tests.data(index).ok()?, case.suite.problem.limits.time)
    })
}

pub fn describe(case: &Case, failure: &Failure) -> Counterexample {
    let shown = |content: &Content| {
        let cut = if content.len() > CHUNK as u64 { "…\n" } else { "" };
        text::visible(content.slice(0, CHUNK).unwrap_or_default()) + cut
    };
    Counterexample {
        input: shown(&failure.test.input),
        expected: shown(&failure.test.answer),
        checked: case.suite.problem.checker.is_some(),
        actual: shown(&failure.output),
        verdict: failure.run.verdict,
        message: failure.run.message.clone(),
        explain: explain_command(case.suite.problem, &failure.input),
    }
}

/// A bare name is given every string field; otherwise the words may name fields, as in `{text}`.
fn explain_command(problem: &Problem, input: &[u8]) -> Option<String> {
    let algorithm = problem.algorithm.as_ref().filter(|_| input.len() <= LONGEST_EXPLAINED)?;
    let fields = problem.input.as_ref()?.named_values(input)?;
    let fill = |word: &str| {
        let named = fields.iter().find(|field| word == format!("{{{}}}", field.name));
        named.map_or(word.to_string(), |field| field.value.clone())
    };
    let mut words: Vec<_> = algorithm.split_whitespace().map(fill).collect();
    if words.len() == 1 {
        let strings: Vec<_> = fields
            .iter()
            .filter(|field| field.is_string)
            .map(|field| field.value.clone())
            .collect();
        words.extend(strings.iter().any(|string| string.starts_with('-')).then(|| "--".into()));
        words.extend(strings);
    }
    Some(format!(
        "judge explain {}",
        words.iter().map(|word| text::for_shell(word)).collect::<Vec<_>>().join(" ")
    ))
}
