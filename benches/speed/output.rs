//! The time and memory that it takes to capture and compare an output of 20 MB.

use std::time::Duration;

use crate::bench::{Bench, medians, timed};
use crate::sheet::Sheet;

const NUMBERS: usize = 2_500_000;

pub fn large(sheet: &mut Sheet) {
    let bench = Bench::new();
    let answer = (0..NUMBERS).map(|n| format!("{} ", 1_000_000 + n)).collect::<String>() + "1\n";
    bench.write("count.c", include_str!("programs/count.c"));
    timed(&mut bench.command("gcc", "-O2 count.c -o count"), 0);
    for (id, last, status) in [("equal", 1, 0), ("different", 2, 1)] {
        bench.problem(id, "", [(format!("{NUMBERS} {last}\n"), answer.clone())]);
        let words = format!("test --fresh {id} count.c");
        bench.judge(&words, status);
        let times = medians(15, || {
            [bench.judge(&words, status), bench.bare("count", &format!("problems/{id}/tests/0.in"))]
        });
        sheet.ratio(&format!("{id}: judge / the solution alone"), times, ..=1.5);
        let [memory, _] = bench.memory_and_time(&words, Duration::from_micros(200));
        let held = answer.len() as f64 / 1024.0 / 1024.0;
        let parts = format!("{memory:.1} resident, {held:.1} of output");
        sheet.target(&format!("{id}: the judge's memory, MiB"), memory + held, ..32.0, &parts);
    }
}
