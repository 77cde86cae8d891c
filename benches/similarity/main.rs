//! `cargo bench --bench similarity`: copies found and independent pairs flagged, beside
//! `copydetect`, and the cost of a class of 1,000. `set/README.md` describes the programs.

mod copydetect;
mod scale;
mod set;

// The judge is a binary, so what is measured is compiled again here.
#[path = "../../src"]
mod judge {
    #[allow(unused, reason = "its unit tests do not run here")]
    pub mod similarity;
}
#[expect(dead_code, reason = "only a part of it serves here")]
#[path = "../../src/text/code.rs"]
mod text;

use std::io;

use judge::similarity::{THRESHOLD, similar};
use set::{Folder, Tally};

fn main() -> io::Result<()> {
    let starters = Folder::read(&["starters"])?;
    let classes = [
        Folder::read(&["tuning"])?,
        Folder::read(&["held-out"])?,
        Folder::read(&["tuning", "held-out"])?,
    ];
    // First, while the peak of memory is still its own.
    scale::measure(&classes[2], &starters);

    println!("\nThe set is model-written and model-labelled.");
    let peer: Option<Vec<_>> = classes
        .iter()
        .map(|class| copydetect::scores(class, &starters))
        .collect::<io::Result<_>>()?;
    if peer.is_none() {
        println!("copydetect is not on PATH, so it is left out: pip install copydetect");
    }
    for (number, class) in classes.iter().enumerate() {
        println!("\n{:<38}{:>14}{:>28}", class.name, "copies found", "independent pairs flagged");
        let row = |name: String, flagged: Vec<(usize, usize)>| {
            let Tally { found, copies, mistaken, independent } = class.tally(&flagged);
            let [found, mistaken] =
                [format!("{found}/{copies}"), format!("{mistaken}/{independent}")];
            println!("  {name:<36}{found:>14}{mistaken:>28}");
        };
        let pairs = similar(&class.submissions(), &starters.submissions());
        row(
            format!("judge, at {THRESHOLD}"),
            pairs.iter().map(|pair| (pair.first, pair.second)).collect(),
        );
        row("judge, in classes of three".into(), in_threes(class, &starters));
        if let Some(scores) = &peer {
            let tuned = copydetect::best_threshold(&classes[0], &scores[0]);
            for (name, threshold) in [("its default", copydetect::DEFAULT), ("tuned", tuned)] {
                let flagged = copydetect::above(&scores[number], threshold);
                row(format!("copydetect, at {threshold:.2} ({name})"), flagged);
            }
        }
    }
    Ok(())
}

/// Judges each pair with one unrelated classmate, so that there is little to learn idioms from.
fn in_threes(class: &Folder, starters: &Folder) -> Vec<(usize, usize)> {
    let (all, starters) = (class.submissions(), starters.submissions());
    let flagged = |&(a, b): &(usize, usize)| {
        let unrelated = |&c: &usize| !class.related(a, c) && !class.related(b, c);
        let third = (b..all.len()).chain(0..b).find(unrelated);
        let three: Vec<_> = [a, b].into_iter().chain(third).map(|member| all[member]).collect();
        similar(&three, &starters).iter().any(|pair| (pair.first, pair.second) == (0, 1))
    };
    class.pairs().filter(flagged).collect()
}
