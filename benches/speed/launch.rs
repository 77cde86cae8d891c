//! Fixed costs: one more test, a first run, and a run with nothing to do.

use crate::bench::*;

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

    let peer = |id| oj(&bench, "sum", &tests_for_oj(&bench, id)).map(|mut oj| timed(&mut oj, 0));
    match peer("many").zip(peer("few")).map(|(many, few)| (many - few) / 500.0) {
        Some(peer) => {
            sheet.note("one more test under oj / under judge", peer / slope, &pair([peer, slope]))
        }
        None => println!("  oj is not on PATH, so it was not measured"),
    }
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
    sheet.note(
        "first judge test / compiling the solution alone",
        first / compile,
        &pair([first, compile]),
    );

    let bench = newcomer();
    bench.judge("test find-all.cpp", 0);
    let times = medians(101, || [bench.judge("test find-all.cpp", 0), bench.judge("--version", 0)]);
    sheet.ratio("unchanged judge test / judge --version", times, ..=10.0);
}
