//! How time and memory grow with ten times the students, and with ten times the tests.

use std::time::Duration;

use crate::bench::{Bench, medians};
use crate::sheet::Sheet;

#[derive(Clone, Copy)]
struct Class {
    students: usize,
    tests: usize,
    problems: usize,
}

pub fn tenfold(sheet: &mut Sheet) {
    let few_students = Class { students: 30, tests: 20, problems: 1 };
    let few_tests = Class { students: 10, tests: 100, problems: 1 };
    for (what, small, large) in [
        ("students", few_students, Class { students: 300, ..few_students }),
        ("tests", few_tests, Class { tests: 1000, ..few_tests }),
    ] {
        let [memory, time, small_memory, small_time] = medians(3, || {
            let [memory, time] = grade(large);
            let [small_memory, small_time] = grade(small);
            [memory, time, small_memory, small_time]
        });
        sheet.ratio(&format!("ten times the {what}: time"), [time, small_time], ..=11.0);
        let label = format!("ten times the {what}: memory");
        let sizes = format!("{memory:.1} MiB / {small_memory:.1} MiB");
        sheet.target(&label, memory / small_memory, ..=2.0, &sizes);
    }
}

/// A thousand students by four problems, against a hundred.
pub fn large_class(sheet: &mut Sheet) {
    let large = Class { students: 1000, tests: 20, problems: 4 };
    let [memory, time] = grade(large);
    let [_, small_time] = grade(Class { students: 100, ..large });
    sheet.ratio("1,000 students / 100, by 4 problems: time", [time, small_time], ..=11.0);
    sheet.target("1,000 students: the judge's memory, MiB", memory, ..256.0, "peak resident");
}

/// The judge's peak memory in MiB and its seconds, on distinct C solutions from an empty cache.
fn grade(class: Class) -> [f64; 2] {
    let bench = Bench::new();
    for id in ["a", "b", "c", "d"].into_iter().take(class.problems) {
        bench.sums(id, class.tests);
        for student in 0..class.students {
            let source = format!("int student = {student};\n{}", include_str!("programs/sum.c"));
            bench.write(&format!("class/{student}/{id}.c"), source);
        }
    }
    let measured = bench.memory_and_time("grade class -j 2", Duration::from_millis(2));
    bench.assert_full_marks();
    measured
}
