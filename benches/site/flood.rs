//! One student fills the queue with slow submissions, and another sends a quick one.

use std::time::Duration;

use crate::bench::{Bench, median, medians};
use crate::running::Site;
use crate::scaled;
use crate::sheet::Sheet;
use crate::solutions::Solution;

/// The flood is as large as the site allows, up to this.
const FLOOD: usize = 20;
/// About a second of work.
const STEPS: u64 = 600_000_000;

pub fn another_student(sheet: &mut Sheet) {
    let bench = Bench::new();
    bench.sums("sum", 1);
    bench.problem("work", "limits.time = 20", [(format!("{STEPS}\n"), "done\n".into())]);
    let slow = || Solution::new("work.c", "", include_str!("../speed/programs/work.c"));
    let quick = || Solution::new("sum.c", "", include_str!("../speed/programs/sum.c"));
    let site = Site::start(&bench);
    let [flooder, other] = ["example-flooder", "example-other"].map(|id| site.user(id));
    // A new site spends a worker on its precompiled header.
    let in_cpp = include_str!("../speed/programs/sum.c");
    other
        .seconds_to_verdict("sum", &Solution::new("sum.cpp", "#include <bits/stdc++.h>\n", in_cpp));
    let [one_slow, quick_alone] = medians(5, || {
        [flooder.seconds_to_verdict("work", &slow()), other.seconds_to_verdict("sum", &quick())]
    });

    let mut flood = Vec::new();
    let rounds = scaled(11);
    let wait = |round: usize| {
        flood.retain(|id| flooder.submission(*id)["report"].is_null());
        let more = (flood.len()..FLOOD).map_while(|_| flooder.try_submit("work", &slow()).ok());
        flood.extend(more);
        assert!(flood.len() > 4, "{} submissions are no flood", flood.len());
        // The quick one comes at a different point of the slow ones' runs each time.
        std::thread::sleep(Duration::from_secs_f64(one_slow * round as f64 / rounds as f64));
        other.timed_verdict("sum", &quick()).0 - quick_alone
    };
    let waits: Vec<_> = (0..rounds).map(wait).collect();
    let longest = waits.iter().copied().fold(0.0, f64::max);
    // The workers run side by side, so one submission on each takes as long as one alone.
    sheet.ratio("longest wait / one slow submission on each worker", [longest, one_slow], ..=1.0);
    sheet.note_ratio("the median wait / the same", [median(waits), one_slow]);
}
