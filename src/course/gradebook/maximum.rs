//! Settles what a gradebook's marks are out of, and scales a mark to that.

use crate::course::sheet::{Number, Sheet};
use crate::support::error::{Error, Result};

/// A maximum above this is too unlikely for its reading to be worth a warning.
const LARGEST_LIKELY: f64 = 10_000.0;
const REMEDY: &str = "pass --out-of with the points that a full mark is worth";

pub struct Maximum {
    /// More than 0.
    pub points: f64,
    decimal_sign: char,
}

/// The cell in which a sheet gives its maximum.
pub struct Written {
    pub line: usize,
    pub cell: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Platform {
    /// Writes up to five decimals, and never parts thousands.
    Moodle,
    /// Writes two decimals, so only a spreadsheet can have left `1,000`.
    Canvas,
}

/// `out_of` is the instructor's word, which beats the sheet's. With neither there is no maximum.
pub fn settle(
    sheet: &mut Sheet,
    written: Option<Written>,
    platform: Platform,
    out_of: Option<f64>,
) -> Result<Option<Maximum>> {
    let name = &sheet.name;
    let Some(Written { line, cell }) = written.filter(|written| !written.cell.is_empty()) else {
        if out_of.is_none() {
            sheet.warnings.push(format!(
                "found no maximum in {name}, so the marks will not be scaled. \
                 Before you upload them, {REMEDY}."
            ));
        }
        return Ok(out_of.map(|points| Maximum { points, decimal_sign: '.' }));
    };
    let number = Number::parse(&cell);
    let stated = format!("{name}:{line} gives the maximum as `{cell}`");
    // Moodle reads the sign that it wrote. Canvas reads a point in any language.
    let own_sign = number.and_then(|number| number.decimal_sign);
    let decimal_sign = own_sign.filter(|_| platform == Platform::Moodle).unwrap_or('.');

    if let Some(points) = out_of {
        let agrees = |number: Number| number.value == points || number.if_thousands == Some(points);
        if !number.is_some_and(agrees) {
            sheet.warnings.push(format!("{stated}, but the marks will be out of {points}."));
        }
        let parts_thousands = number.is_some_and(|number| number.if_thousands == Some(points));
        let decimal_sign = if parts_thousands { '.' } else { decimal_sign };
        return Ok(Some(Maximum { points, decimal_sign }));
    }

    let refusal = |why: &str| Error::input(format!("{stated}, {why}")).remedy(REMEDY);
    let number = number.ok_or_else(|| refusal("which is not a number of points"))?;
    let points = number.value;
    if points == 0.0 {
        return Err(refusal("so every mark would be 0"));
    }
    match (number.if_thousands, platform) {
        (Some(other), Platform::Canvas) => {
            return Err(refusal(&format!("which could be {points} or {other}")));
        }
        (Some(other), Platform::Moodle) if other <= LARGEST_LIKELY => sheet.warnings.push(format!(
            "{stated}, which from Moodle means {points}. \
             If a spreadsheet wrote it for {other}, pass --out-of {other}."
        )),
        _ => {}
    }
    Ok(Some(Maximum { points, decimal_sign }))
}

impl Maximum {
    /// The mark for a share of the points, from 0 to 1. It is rounded to two decimals, never
    /// past the maximum, and has no separator of thousands.
    pub fn mark(&self, share: f64) -> String {
        let rounded = (share * self.points * 100.0).round() / 100.0;
        let mark = if share >= 1.0 { self.points } else { rounded.min(self.points) };
        mark.to_string().replace('.', &self.decimal_sign.to_string())
    }
}
