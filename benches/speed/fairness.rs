//! Whether verdicts hold on a busy machine, for work of half the time limit and of twice it.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::bench::{Bench, medians, timed};
use crate::sheet::Sheet;

const RUNS: usize = 200;
const LIMIT: f64 = 0.2;

pub fn under_load(sheet: &mut Sheet) {
    let bench = Bench::new();
    bench.write("work.c", include_str!("programs/work.c"));
    bench.write("calibrate.in", "100000000");
    timed(&mut bench.command("gcc", "-O2 work.c -o work"), 0);
    let [per_step] = medians(9, || [bench.bare("work", "calibrate.in") / 1e8]);

    for (id, share, verdict) in [("half", 0.5, "AC"), ("twice", 2.0, "TLE")] {
        let test = (format!("{:.0}\n", share * LIMIT / per_step), "done\n".to_string());
        bench.problem(id, &format!("limits.time = {LIMIT}"), vec![test; RUNS]);
        let report = with_every_core_busy(|| bench.json(&format!("test --fresh {id} work.c")));
        let tests = report["tests"].as_array().expect("a list");
        let times = || tests.iter().filter_map(|test| test["cpu_ms"].as_f64());
        let least = times().fold(f64::MAX, f64::min);
        let most = times().fold(0.0, f64::max);
        let spread = format!("CPU {least:.0} to {most:.0} ms");
        let flips = RUNS - tests.iter().filter(|test| test["verdict"] == verdict).count();
        sheet.target(
            &format!("{id} the limit, {RUNS} runs: verdicts not {verdict}"),
            flips as f64,
            ..=0.0,
            &spread,
        );
    }
}

fn with_every_core_busy<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(2, usize::from) {
            scope.spawn(|| {
                while !done.load(Ordering::Relaxed) {
                    std::hint::black_box(());
                }
            });
        }
        let result = scope.spawn(work).join();
        done.store(true, Ordering::Relaxed);
        result.expect("the measurement ends")
    })
}
