//! Ten times the students, and ten times the tests.

use std::time::Duration;

use crate::bench::*;

pub fn tenfold(sheet: &mut Sheet) {
    for (what, small, large) in
        [("students", (30, 20), (300, 20)), ("tests", (10, 100), (10, 1000))]
    {
        let [memory, time, small_memory, small_time] = medians(3, || {
            let ([a, b], [c, d]) = (grade(large), grade(small));
            [a, b, c, d]
        });
        sheet.ratio(&format!("ten times the {what}: time"), [time, small_time], ..=11.0);
        let sizes = format!("{memory:.1} MiB / {small_memory:.1} MiB");
        sheet.target(
            &format!("ten times the {what}: memory"),
            memory / small_memory,
            ..=2.0,
            &sizes,
        );
    }
}

/// Distinct C solutions, from an empty cache.
fn grade((students, tests): (usize, usize)) -> [f64; 2] {
    let bench = Bench::new();
    bench.sums("sum", tests);
    for student in 0..students {
        bench.write(
            &format!("class/{student}/sum.c"),
            format!("int student = {student};\n{}", include_str!("programs/sum.c")),
        );
    }
    let measured = bench.memory_and_time("grade class -j 2", Duration::from_millis(2));
    bench.assert_full_marks();
    measured
}
