//! Prints each figure, and counts the targets that are met and missed.

use std::fmt::Debug;
use std::ops::RangeBounds;
use std::time::Duration;

#[derive(Default)]
pub struct Sheet {
    pub met: usize,
    pub missed: usize,
}

impl Sheet {
    /// A figure that must lie in `wanted`. `detail` says what it was worked out from.
    pub fn target(
        &mut self,
        what: &str,
        figure: f64,
        wanted: impl RangeBounds<f64> + Debug,
        detail: &str,
    ) {
        let outcome = if wanted.contains(&figure) {
            self.met += 1;
            "meets"
        } else {
            self.missed += 1;
            "MISSES"
        };
        println!("  {what:<52} {figure:>8.2}  {outcome} {wanted:?}  ({detail})");
    }

    /// A figure that has no target.
    pub fn note(&self, what: &str, figure: f64, detail: &str) {
        println!("  {what:<52} {figure:>8.2}  ({detail})");
    }

    /// The ratio of two times in seconds, which must lie in `wanted`.
    pub fn ratio(&mut self, what: &str, times: [f64; 2], wanted: impl RangeBounds<f64> + Debug) {
        self.target(what, times[0] / times[1], wanted, &show_times(times));
    }

    /// The ratio of two times in seconds, which has no target.
    pub fn note_ratio(&self, what: &str, times: [f64; 2]) {
        self.note(what, times[0] / times[1], &show_times(times));
    }
}

fn show_times(times: [f64; 2]) -> String {
    times.map(|time| format!("{:.2?}", Duration::from_secs_f64(time.max(0.0)))).join(" / ")
}
