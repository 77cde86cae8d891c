//! Time and memory for 1,000 short programs. They are spliced from the set, and say nothing of
//! accuracy.

use std::time::Instant;

use crate::judge::similarity::{Submitted, similar};
use crate::set::Folder;

const CLASS: usize = 1000;

pub fn measure(set: &Folder, starters: &Folder) {
    // Half of a class is the most that can be identical and still count, so it is the slowest.
    for identical in [0, CLASS / 2, CLASS] {
        let seed = |student| if student < identical { 0 } else { student };
        let texts: Vec<_> = (0..CLASS).map(|student| spliced(set, seed(student))).collect();
        let class: Vec<_> = texts.iter().map(|text| Submitted { language: "cpp", text }).collect();
        let started = Instant::now();
        let pairs = similar(&class, &starters.submissions()).len();
        let took = started.elapsed();
        println!("{CLASS} submissions, {identical} identical: {pairs} pairs in {took:.0?}");
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    println!("peak memory of this process: {}", peak.map_or("unknown", str::trim));
}

/// Ten stretches of five lines, each from any program.
fn spliced(set: &Folder, seed: usize) -> String {
    let dice = blake3::hash(&seed.to_le_bytes());
    let stretch = |&[file, line]: &[u8; 2]| {
        let text = &set.files[usize::from(file) % set.files.len()].1;
        text.split_inclusive('\n').cycle().skip(line.into()).take(5)
    };
    dice.as_bytes().as_chunks().0.iter().take(10).flat_map(stretch).collect()
}
