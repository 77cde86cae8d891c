//! The time that a class of 1,000 takes, with more and more of it handing in one program.

use std::time::Instant;

use crate::dataset::Assignment;
use crate::judge::similarity::Comparison;

const CLASS: usize = 1000;

/// The programs are the dataset's first thousand, from whichever assignments.
pub fn measure(assignments: &[Assignment]) {
    let mut class: Vec<_> =
        assignments.iter().flat_map(Assignment::submissions).take(CLASS).collect();
    let Some(&copied) = class.iter().find(|program| program.text.len() > 2000) else {
        println!("No program is long enough to time a class of copies.");
        return;
    };
    for identical in [0, class.len() / 2, class.len()] {
        class[..identical].fill(copied);
        let started = Instant::now();
        let findings = Comparison::new(&class, &[]).findings();
        println!(
            "{} submissions, {identical} identical: {:.0?}; the largest group has {}, and {} \
             pairs are left out",
            class.len(),
            started.elapsed(),
            findings.groups.first().map_or(0, |group| group.members.len()),
            findings.pairs_left_out,
        );
    }
}
