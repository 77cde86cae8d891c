//! Runs `copydetect`, with the starters as boilerplate, and reads the scores out of its report.

use std::collections::BTreeMap;
use std::process::Command;
use std::{fs, io};

use crate::set::Folder;

/// Its own display threshold.
pub const DEFAULT: f64 = 0.33;

/// For each pair, the larger of its two shares, since either one gets it reported.
pub type Scores = BTreeMap<(usize, usize), f64>;

/// `None` when it is not installed.
pub fn scores(class: &Folder, starters: &Folder) -> io::Result<Option<Scores>> {
    let folder = tempfile::tempdir()?;
    let report = folder.path().join("report.html");
    let mut command = Command::new("copydetect");
    command.arg("--disable-autoopen").arg("--out-file").arg(&report);
    command.arg("--test-dirs").args(&class.paths).arg("--boilerplate-dirs").args(&starters.paths);
    let output = match command.output() {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
        output => output?,
    };
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(io::Error::other(format!("copydetect failed: {said}")));
    }
    let report = fs::read_to_string(report)?;
    let pair = |entry: &str| {
        let mut sides = entry.lines().map(|line| side(class, line));
        let ((a, a_share), (b, b_share)) = (sides.next()??, sides.next()??);
        Some(((a.min(b), a.max(b)), a_share.max(b_share)))
    };
    let scores: Option<_> = report.split("Test file:").skip(1).map(pair).collect();
    scores.map(Some).ok_or_else(|| io::Error::other("cannot read copydetect's report; use 0.5.0"))
}

/// Reads `<i>PATH</i> (<b>12.34%</b>)`.
fn side(class: &Folder, line: &str) -> Option<(usize, f64)> {
    let (path, rest) = line.split_once("</i> (<b>")?;
    let file = class.files.iter().position(|(name, _)| path.ends_with(name))?;
    Some((file, rest.split_once('%')?.0.parse::<f64>().ok()? / 100.0))
}

pub fn above(scores: &Scores, threshold: f64) -> Vec<(usize, usize)> {
    scores.iter().filter(|&(_, &score)| score > threshold).map(|(&pair, _)| pair).collect()
}

/// The middle one of the thresholds that make the fewest errors, missed and mistaken together.
pub fn best_threshold(class: &Folder, scores: &Scores) -> f64 {
    let errors = |threshold| {
        let tally = class.tally(&above(scores, threshold));
        tally.copies - tally.found + tally.mistaken
    };
    let thresholds = (0..100).map(|percent| f64::from(percent) / 100.0).filter(|&t| t >= DEFAULT);
    let fewest = thresholds.clone().map(errors).min();
    let best: Vec<_> = thresholds.filter(|&threshold| Some(errors(threshold)) == fewest).collect();
    best[best.len() / 2]
}
