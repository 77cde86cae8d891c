//! Runs `copydetect` through its Python interface, since its report of every pair would take
//! gigabytes.

use std::io;
use std::process::Command;

use crate::accuracy::Answer;
use crate::dataset::Assignment;

/// A pair is in its report if either file's share is above this.
const DISPLAY_THRESHOLD: f64 = 0.33;

/// It gives each pair two shares, one for each file. The pairs are ranked both ways, so that the
/// judge is held against the better.
pub struct Answers {
    pub by_larger_share: Answer,
    pub by_smaller_share: Answer,
}

struct Shares {
    pair: [usize; 2],
    larger: f64,
    smaller: f64,
}

pub fn answers(assignment: &Assignment) -> io::Result<Answers> {
    let failed = |cause: &dyn std::fmt::Display| {
        io::Error::other(format!("python3 cannot run copydetect (pip install copydetect): {cause}"))
    };
    let output = Command::new("python3")
        .args(["-c", include_str!("copydetect_scores.py")])
        .args(assignment.files.iter().map(|file| &file.path))
        .output()
        .map_err(|cause| failed(&cause))?;
    if !output.status.success() {
        return Err(failed(&String::from_utf8_lossy(&output.stderr)));
    }
    let printed = String::from_utf8_lossy(&output.stdout);
    let mut all = (printed.lines())
        .map(|line| parse(line).ok_or_else(|| failed(&format!("it printed {line:?}"))))
        .collect::<io::Result<Vec<_>>>()?;
    let mut answer = |share: fn(&Shares) -> f64| {
        all.sort_by(|a, b| share(b).total_cmp(&share(a)));
        let shown = all.iter().filter(|shares| share(shares) > DISPLAY_THRESHOLD);
        Answer {
            ranked: all.iter().map(|shares| shares.pair).collect(),
            shown: shown.map(|shares| shares.pair).collect(),
        }
    };
    let by_smaller_share = answer(|shares| shares.smaller);
    // The sort is stable, so the smaller share now orders the pairs whose larger shares are equal.
    let by_larger_share = answer(|shares| shares.larger);
    Ok(Answers { by_larger_share, by_smaller_share })
}

fn parse(line: &str) -> Option<Shares> {
    let mut words = line.split(' ');
    let pair = [words.next()?.parse().ok()?, words.next()?.parse().ok()?];
    let [first, second]: [f64; 2] = [words.next()?.parse().ok()?, words.next()?.parse().ok()?];
    Some(Shares { pair, larger: first.max(second), smaller: first.min(second) })
}
