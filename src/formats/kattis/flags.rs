//! The flags of the default output validator, to and from a [`Comparison`].

use crate::compare::{Comparison, Mode};
use crate::support::error::{Error, Result};

const KNOWN: [&str; 5] = [
    "case_sensitive",
    "space_change_sensitive",
    "float_tolerance",
    "float_absolute_tolerance",
    "float_relative_tolerance",
];

/// Unless `strict`, a later tolerance replaces an earlier one, as a group's does the problem's.
pub fn read(flags: &[String], strict: bool) -> Result<Comparison> {
    let mut comparison = Comparison { case_sensitive: false, ..Comparison::default() };
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let Comparison { mode, case_sensitive, float_absolute, float_relative } = &mut comparison;
        let mut tolerances = Vec::new();
        match flag.as_str() {
            "case_sensitive" => *case_sensitive = true,
            "space_change_sensitive" => *mode = Mode::Exact,
            "float_tolerance" => tolerances.extend([float_absolute, float_relative]),
            "float_absolute_tolerance" => tolerances.push(float_absolute),
            "float_relative_tolerance" => tolerances.push(float_relative),
            _ => {
                return Err(Error::input(format!("the default validator has no flag `{flag}`"))
                    .remedy(format!("use one of: {}", KNOWN.join(", ")))
                    .suggest(flag, KNOWN));
            }
        }
        if tolerances.is_empty() {
            continue;
        }
        let bound = flags.next().and_then(|word| word.parse::<f64>().ok());
        let bound = bound.filter(|bound| bound.is_finite() && *bound >= 0.0).ok_or_else(|| {
            Error::input(format!("`{flag}` is not followed by a tolerance"))
                .remedy(format!("write `{flag} 1e-6`"))
        })?;
        for tolerance in tolerances {
            if tolerance.replace(bound).is_some() && strict {
                return Err(Error::input(format!("`{flag}` sets a tolerance a second time"))
                    .remedy("give each tolerance once"));
            }
        }
    }
    Ok(comparison)
}

/// The flag for [`Mode::Lines`] is known only to the validator that export writes.
pub fn write(comparison: Comparison) -> Vec<String> {
    let mut flags = Vec::new();
    flags.extend(comparison.case_sensitive.then(|| "case_sensitive".into()));
    match comparison.mode {
        Mode::Tokens => {}
        Mode::Lines => flags.push("line_sensitive".into()),
        Mode::Exact => flags.push("space_change_sensitive".into()),
    }
    for (kind, bound) in
        [("absolute", comparison.float_absolute), ("relative", comparison.float_relative)]
    {
        flags.extend(
            bound
                .into_iter()
                .flat_map(|bound| [format!("float_{kind}_tolerance"), format!("{bound:e}")]),
        );
    }
    flags
}
