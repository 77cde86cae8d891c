//! The flags of the format's default output validator, to and from a [`Comparison`].

use crate::compare::{Comparison, Mode};
use crate::support::error::{Error, Result};

const KNOWN: [&str; 5] = [
    "case_sensitive",
    "space_change_sensitive",
    "float_tolerance",
    "float_absolute_tolerance",
    "float_relative_tolerance",
];

/// If `strict`, a tolerance that is given twice is an error. Otherwise the later one counts, so
/// that a group's replaces the problem's.
pub fn read(flags: &[String], strict: bool) -> Result<Comparison> {
    let mut comparison = Comparison { case_sensitive: false, ..Comparison::default() };
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let Comparison { mode, case_sensitive, float_absolute, float_relative } = &mut comparison;
        let mut set_tolerances = |tolerances: &mut [&mut Option<f64>]| {
            let value = tolerance_after(flag, flags.next())?;
            for tolerance in tolerances {
                if tolerance.replace(value).is_some() && strict {
                    return Err(Error::input(format!("`{flag}` sets a tolerance a second time"))
                        .remedy("give each tolerance once"));
                }
            }
            Ok(())
        };
        match flag.as_str() {
            "case_sensitive" => *case_sensitive = true,
            "space_change_sensitive" => *mode = Mode::Exact,
            "float_tolerance" => set_tolerances(&mut [float_absolute, float_relative])?,
            "float_absolute_tolerance" => set_tolerances(&mut [float_absolute])?,
            "float_relative_tolerance" => set_tolerances(&mut [float_relative])?,
            _ => {
                return Err(Error::input(format!("the default validator has no flag `{flag}`"))
                    .remedy(format!("use one of: {}", KNOWN.join(", ")))
                    .suggest(flag, KNOWN));
            }
        }
    }
    Ok(comparison)
}

fn tolerance_after(flag: &str, next_word: Option<&String>) -> Result<f64> {
    match next_word.and_then(|word| word.parse::<f64>().ok()) {
        Some(tolerance) if tolerance.is_finite() && tolerance >= 0.0 => Ok(tolerance),
        _ => Err(Error::input(format!("`{flag}` is not followed by a tolerance"))
            .remedy(format!("write `{flag} 1e-6`"))),
    }
}

/// The default validator has no flag for [`Mode::Lines`]. Only `templates/lines.c`, which an export
/// adds in that case, knows `line_sensitive`.
pub fn write(comparison: Comparison) -> Vec<String> {
    let mut flags = Vec::new();
    if comparison.case_sensitive {
        flags.push("case_sensitive".into());
    }
    match comparison.mode {
        Mode::Tokens => {}
        Mode::Lines => flags.push("line_sensitive".into()),
        Mode::Exact => flags.push("space_change_sensitive".into()),
    }
    if let Some(tolerance) = comparison.float_absolute {
        flags.extend(["float_absolute_tolerance".into(), format!("{tolerance:e}")]);
    }
    if let Some(tolerance) = comparison.float_relative {
        flags.extend(["float_relative_tolerance".into(), format!("{tolerance:e}")]);
    }
    flags
}
