//! Fixed costs: one more test, a first run, and a run with nothing to do.

use crate::bench::{Bench, medians, timed};
use crate::oj::{self, Oj};
use crate::sheet::Sheet;

/// The cost of one more test is the slope of the time from 20 tests to 520.
pub fn per_test(sheet: &mut Sheet) {
    let bench = Bench::new();
    bench.sums("few", 20);
    bench.sums("many", 520);
    bench.write("sum.c", include_str!("programs/sum.c"));
    timed(&mut bench.command("gcc", "-O2 sum.c -o sum"), 0);
    let judge = |id| bench.judge(&format!("test --fresh -j 1 {id} sum.c"), 0);
    judge("few");
    let [slope, bare] = medians(15, || {
        let bare: f64 = (20..520)
            .map(|test| bench.bare("sum", &format!("problems/many/tests/{test}.in")))
            .sum();
        [(judge("many") - judge("few")) / 500.0, bare / 500.0]
    });
    sheet.ratio("one more test / bare spawn", [slope, bare], ..=1.5);

    let Some(oj) = Oj::find() else { return };
    let peer = |id| oj.test(&bench, "sum", &oj::copy_tests(&bench, id));
    let peer_slope = (peer("many") - peer("few")) / 500.0;
    sheet.note_ratio("one more test under oj / under judge", [peer_slope, slope]);
}

pub fn first_and_unchanged(sheet: &mut Sheet) {
    let newcomer = || {
        let bench = Bench::new();
        bench.write("find-all.cpp", include_str!("../../examples/class/example-a/find-all.cpp"));
        bench
    };
    let [first, compile] = medians(5, || {
        let bench = newcomer();
        [
            bench.judge("test find-all.cpp", 0),
            timed(&mut bench.command("g++", "-std=gnu++20 -O2 find-all.cpp"), 0),
        ]
    });
    sheet.note_ratio("first judge test / compiling the solution alone", [first, compile]);

    let bench = newcomer();
    bench.judge("test find-all.cpp", 0);
    let times = medians(101, || [bench.judge("test find-all.cpp", 0), bench.judge("--version", 0)]);
    sheet.ratio("unchanged judge test / judge --version", times, ..=10.0);
}
