//! Ten times the students, and ten times the tests.

use std::time::Duration;

use crate::bench::*;

pub fn tenfold(sheet: &mut Sheet) {
    for (what, small, large) in
        [("students", (30, 20, 1), (300, 20, 1)), ("tests", (10, 100, 1), (10, 1000, 1))]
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
fn grade((students, tests, problems): (usize, usize, usize)) -> [f64; 2] {
    let bench = Bench::new();
    for id in ["a", "b", "c", "d"].into_iter().take(problems) {
        bench.sums(id, tests);
        for student in 0..students {
            bench.write(
                &format!("class/{student}/{id}.c"),
                format!("int student = {student};\n{}", include_str!("programs/sum.c")),
            );
        }
    }
    let measured = bench.memory_and_time("grade class -j 2", Duration::from_millis(2));
    bench.assert_full_marks();
    measured
}

/// A thousand students by four problems, against a hundred.
pub fn large_class(sheet: &mut Sheet) {
    let ([memory, time], [_, small_time]) = (grade((1000, 20, 4)), grade((100, 20, 4)));
    sheet.ratio("1,000 students / 100, by 4 problems: time", [time, small_time], ..=11.0);
    sheet.target("1,000 students: the judge's memory, MiB", memory, ..256.0, "peak resident");
}
