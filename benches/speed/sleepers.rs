//! What programs that sleep or spin cost the rest of a class.

use serde_json::Value;

use crate::bench::{Bench, medians};
use crate::sheet::Sheet;

const STUDENTS: usize = 30;
const TESTS: usize = 4;
/// How many programs sleep, and how many spin.
const OF_EACH_KIND: usize = 4;
const TIME_LIMIT: f64 = 0.5;

const SLEEPS: &str = "#include <unistd.h>\nint main(void) { for (;;) pause(); }\n";
const SPINS: &str = "int main(void) { for (volatile int turn = 0;; turn = !turn) {} }\n";

pub fn in_a_class(sheet: &mut Sheet) {
    let cores = std::thread::available_parallelism().map_or(2, usize::from);
    for workers in [2, 8] {
        let [delay, asleep, spinning, regrade] = medians(3, || measure(workers));
        let label = |what: &str| format!("-j {workers}: {what}");
        sheet.ratio(&label("delay / the eight's worker time"), [delay, asleep + spinning], ..=1.0);

        // The first target would still be met if one worker did all of that time while the rest
        // stood still. Shared out, sleeping takes only a worker, and spinning takes a core too.
        let shared_out = asleep / workers as f64 + spinning / workers.min(cores) as f64;
        sheet.ratio(&label("delay / that time, shared out"), [delay, shared_out], ..=1.25);

        // Running even one of their tests again would take longer than the time limit.
        sheet.ratio(&label("regrade / the time limit"), [regrade, TIME_LIMIT], ..1.0);
    }
}

/// In seconds: how much longer the class takes with the eight, how long the sleepers held workers,
/// the spinners' CPU time, and a regrade. Both classes start from an empty cache.
fn measure(workers: usize) -> [f64; 4] {
    let grade = |bench: &Bench| bench.judge(&format!("grade class -j {workers}"), 0);
    let ordinary = ordinary_class();
    let without = grade(&ordinary);
    ordinary.assert_full_marks();

    // Students are graded in the order of their names, so the eight go first and all others wait.
    let bench = ordinary_class();
    for number in 0..OF_EACH_KIND {
        for (kind, program) in [("sleeper", SLEEPS), ("spinner", SPINS)] {
            let source = format!("int student = {number};\n{program}");
            bench.write(&format!("class/a-{kind}-{number}/sum.c"), source);
        }
    }
    let with = grade(&bench);
    let results = bench.results();
    assert_eq!(tests_of(&results, "student", "AC").len(), STUDENTS * TESTS);
    let seconds = |kind: &str, clock: &str| {
        let tests = tests_of(&results, kind, "TLE");
        assert!(tests.len() >= OF_EACH_KIND, "each {kind} should be stopped");
        tests.iter().map(|test| test[clock].as_f64().expect("a time") / 1000.0).sum()
    };
    [with - without, seconds("sleeper", "wall_ms"), seconds("spinner", "cpu_ms"), grade(&bench)]
}

fn ordinary_class() -> Bench {
    let bench = Bench::new();
    let tests = (0..TESTS).map(|n| (format!("{n} 1\n"), format!("{}\n", n + 1)));
    bench.problem("sum", &format!("limits.time = {TIME_LIMIT}"), tests);
    for number in 0..STUDENTS {
        let source = format!("int student = {number};\n{}", include_str!("programs/sum.c"));
        bench.write(&format!("class/student-{number}/sum.c"), source);
    }
    bench
}

/// The tests with this verdict, of the students who have `kind` in their id.
fn tests_of<'a>(results: &'a Value, kind: &str, verdict: &str) -> Vec<&'a Value> {
    let list = |value: &'a Value| value.as_array().expect("a list");
    let is_of_kind = |student: &&Value| student["id"].as_str().expect("an id").contains(kind);
    let students = list(&results["students"]).iter().filter(is_of_kind);
    let tests = students.flat_map(|student| list(&student["submissions"][0]["tests"]));
    tests.filter(|test| test["verdict"] == verdict).collect()
}
