//! Explains a slow solution: the line that takes its time, and how the time grows on smaller
//! versions of the test that it failed.

mod fit;
mod measure;
mod scaling;
mod timing;

use std::time::Duration;

pub use measure::measure;

use super::costs::{self, Cost, Effect};
use super::diagnosis::Growth;
use super::profile::{self, HotLine, Profile};
use crate::support::units::show_time;
use crate::toolchain::Source;
use measure::Measured;

pub struct Explanation {
    /// `None` if neither the line nor the growth is known.
    pub growth: Option<Growth>,
    /// Whether a habit or a steep growth accounts for the time.
    pub is_complete: bool,
}

pub fn explain(
    measured: Option<Measured>,
    profile: Option<&Profile>,
    source: &Source,
) -> Explanation {
    let hot = profile.and_then(|profile| profile::hottest(&profile.settled()));
    let hot = hot.filter(|hot| hot.line.code(source).is_some());
    let on_line = hot.as_ref().and_then(|hot| costs::recognise(hot, source));
    // Large copies outgrow the processor's caches, which passes for one more power.
    let is_copying = on_line.is_some_and(|cost| cost.effect == Effect::ChangesGrowth);
    let measured = measured.filter(|measured| !is_copying || measured.exponent <= 2);
    let cost = on_line.or(measured.as_ref().and_then(|measured| measured.output_cost));
    let is_steep = measured.as_ref().is_some_and(|measured| measured.exponent > 1);

    let sentences = [
        hot.as_ref().map(|hot| describe_line(hot, source)),
        cost.map(|cost| cost.advice.into()),
        measured.as_ref().map(describe_growth),
        advice(cost, measured.as_ref(), hot.as_ref()).map(String::from),
    ];
    let message = sentences.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let line = hot.map(|hot| hot.line);
    let growth = (!message.is_empty()).then(|| Growth {
        exponent: measured.as_ref().map_or(0, |measured| measured.exponent),
        reference_exponent: measured.and_then(|measured| measured.reference_exponent),
        flushing: cost == Some(costs::FLUSHING),
        file: line.map(|line| line.file.into()),
        line: line.map(|line| line.number),
        code: line.and_then(|line| line.code(source)),
        message,
    });
    Explanation { growth, is_complete: cost.is_some() || is_steep }
}

fn describe_line(hot: &HotLine, source: &Source) -> String {
    let amount = match hot.share {
        0.9.. => "Nearly all of the time goes",
        0.55.. => "Most of the time goes",
        _ => "The largest part of the time goes",
    };
    let caller = hot.samples.last().and_then(|sample| sample.lines.get(1));
    let is_usual_caller = |&caller: &&_| {
        *caller != hot.line && hot.is_mostly(|sample| sample.lines.get(1) == Some(caller))
    };
    let called_from = match caller.filter(is_usual_caller) {
        Some(caller) => format!(", reached from {}", caller.name(source)),
        None => String::new(),
    };
    format!("{amount} on {}{called_from}.", hot.line.name(source))
}

fn describe_growth(measured: &Measured) -> String {
    let power = |exponent| if exponent == 1 { "n".into() } else { format!("n^{exponent}") };
    let reference = match measured.reference_exponent {
        Some(exponent) => format!("; the reference's about as {}", power(exponent)),
        None => String::new(),
    };
    let [smaller, larger] = measured.examples;
    let [smaller_time, larger_time] =
        [smaller, larger].map(|point| show_time(Duration::from_secs_f64(point.seconds)));
    format!(
        "As the input grows, the time grows about as {}{reference}. \
         An input {} times as large took {larger_time} instead of {smaller_time}.",
        power(measured.exponent),
        (larger.input_bytes / smaller.input_bytes).round(),
    )
}

/// Another algorithm is advised only where no habit accounts for the growth.
fn advice(
    cost: Option<Cost>,
    measured: Option<&Measured>,
    hot: Option<&HotLine>,
) -> Option<&'static str> {
    let outgrows_reference =
        measured.and_then(|measured| Some(measured.exponent > measured.reference_exponent?));
    let is_recursive = |hot: &HotLine| hot.is_mostly(|sample| sample.recursive_call(2).is_some());
    match (cost.map(|cost| cost.effect), outgrows_reference) {
        (Some(Effect::ChangesGrowth), _) => None,
        (_, Some(true)) => Some(
            "So the work is done too many times. Either a step that skips work already done is \
             missing or wrong, or it needs a faster algorithm.",
        ),
        (Some(_), _) => None,
        (None, Some(false)) => Some(
            "So the input's length is not the trouble: each step costs too much. \
             A step may hide a loop of its own, as up to the value of a number.",
        ),
        (None, None) => hot.is_some_and(is_recursive).then_some(
            "That is in a recursion. \
             If a function is called again with the same arguments, keep its answers in a table.",
        ),
    }
}
