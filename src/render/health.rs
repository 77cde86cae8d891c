//! Draws what `judge doctor` found.

use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, WARY, paint, wrap};
use crate::doctor::Check;
use crate::support::text::one_line;

/// `sound` says whether every essential check passed.
pub fn draw(sections: &[(&str, Vec<Check>)], sound: bool) -> String {
    let mut out = String::new();
    for (title, checks) in sections {
        let lines: String = checks.iter().map(draw_check).collect();
        out += &format!("{}\n{lines}\n", paint(STRONG, title));
    }
    let mut checks = sections.iter().flat_map(|(_, checks)| checks);
    let conclusion = if !sound {
        paint(BAD.bold(), "Mend what is marked ✗.")
    } else if checks.any(|check| check.outcome.is_err()) {
        paint(WARY.bold(), "Ready to grade, but see what is marked !.")
    } else {
        paint(GOOD.bold(), "Ready to grade.")
    };
    format!("{out}{conclusion}\n")
}

fn draw_check(Check { name, outcome, essential }: &Check) -> String {
    let lead = |style, mark| format!("  {} {:<23}", paint(style, mark), one_line(name));
    match outcome {
        Ok(seen) => wrap(&lead(GOOD, "✓"), &paint(FAINT, seen)),
        Err(error) => {
            let mut message = paint(PLAIN, &error.message);
            if let Some(remedy) = &error.remedy {
                message += &format!("\n{} {}", paint(CODE, "help:"), paint(PLAIN, remedy));
            }
            let lead = if *essential { lead(BAD, "✗") } else { lead(WARY, "!") };
            wrap(&lead, &message)
        }
    }
}
