//! What `judge doctor` found.

use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, WARY, paint, wrap};
use crate::doctor::Check;
use crate::support::text::one_line;

pub fn draw(sections: &[(&str, Vec<Check>)], sound: bool) -> String {
    let drawn = sections.iter().map(|(title, checks)| {
        format!("{}\n{}\n", paint(STRONG, title), checks.iter().map(check).collect::<String>())
    });
    let mut checks = sections.iter().flat_map(|(_, checks)| checks);
    let verdict = if sound && checks.any(|check| check.outcome.is_err()) {
        paint(WARY.bold(), "Ready to grade, but see what is marked !.")
    } else if sound {
        paint(GOOD.bold(), "Ready to grade.")
    } else {
        paint(BAD.bold(), "Mend what is marked ✗.")
    };
    format!("{}{verdict}\n", drawn.collect::<String>())
}

fn check(Check { name, outcome, essential }: &Check) -> String {
    let lead = |style, mark| format!("  {} {:<23}", paint(style, mark), one_line(name));
    match outcome {
        Ok(seen) => wrap(&lead(GOOD, "✓"), &paint(FAINT, seen)),
        Err(error) => {
            let remedy = error
                .remedy
                .iter()
                .map(|remedy| format!("\n{} {}", paint(CODE, "help:"), paint(PLAIN, remedy)));
            let lead = if *essential { lead(BAD, "✗") } else { lead(WARY, "!") };
            wrap(&lead, &(paint(PLAIN, &error.message) + &remedy.collect::<String>()))
        }
    }
}
