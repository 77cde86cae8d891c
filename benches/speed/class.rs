//! Thirty C++ solutions on two workers, against a plain compile-and-run loop.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use crate::bench::{Bench, medians, timed};
use crate::find_tests::{TESTS, test};
use crate::oj::{self, Oj};
use crate::sheet::Sheet;

const STUDENTS: usize = 30;
/// A shared machine's speed drifts by more than the margin of the empty-cache target.
const ROUNDS: usize = 5;

const WHOLE_LIBRARY: &str = "#include <bits/stdc++.h>\n";
const AFTER_A_PRAGMA: &str =
    "#pragma GCC optimize(\"O3\")\n#define _USE_MATH_DEFINES\n#include <bits/stdc++.h>\n";
const IN_QUOTES: &str = "#include \"bits/stdc++.h\"\n";

/// The headers of the eight students in the mixed class who name them one by one.
const SEPARATE_HEADERS: [&str; 8] = [
    "iostream vector",
    "iostream string vector",
    "algorithm iostream string vector",
    "cstdio cstring iostream vector",
    "iostream vector algorithm cmath",
    "vector map set string iostream",
    "iostream string vector algorithm queue numeric",
    "stdio.h iostream sstream unordered_map vector",
];

/// The median seconds that each way of grading a class takes.
struct Times {
    plain_loop: f64,
    empty_cache: f64,
    /// Thirty new solutions, with the cache that the first thirty left.
    second_class: f64,
    nothing_changed: f64,
}

pub fn one_header(sheet: &mut Sheet) {
    let bench = Bench::new();
    let Times { plain_loop, empty_cache, second_class, nothing_changed } =
        measure(&bench, |_| WHOLE_LIBRARY.into());
    sheet.ratio("plain loop / judge, header precompiled", [plain_loop, second_class], 4.0..);
    sheet.ratio("plain loop / judge, empty cache", [plain_loop, empty_cache], 2.0..);
    sheet.ratio("plain loop / judge, nothing changed", [plain_loop, nothing_changed], 50.0..);

    let Some(oj) = Oj::find() else { return };
    let tests = oj::copy_tests(&bench, "find");
    let peer = on_two_workers(|student| {
        compile(&bench, student);
        oj.test(&bench, &format!("{student}.bin"), &tests);
    });
    sheet.note_ratio("g++ and oj test / judge, header precompiled", [peer, second_class]);
}

pub fn separate_headers(sheet: &mut Sheet) {
    let times = measure(&Bench::new(), |_| includes("algorithm iostream string vector"));
    sheet.note_ratio(
        "plain loop / judge, header precompiled",
        [times.plain_loop, times.second_class],
    );
    sheet.note_ratio("plain loop / judge, empty cache", [times.plain_loop, times.empty_cache]);
}

/// As in a count of public solutions: 20 start with `<bits/stdc++.h>`, 2 have it after something
/// else or in quotes, and 8 have other includes. Every third student is of the last two kinds.
pub fn mixed_headers(sheet: &mut Sheet) {
    let preamble = |student: usize| match (student % 3, student / 3) {
        (2, 0) => AFTER_A_PRAGMA.into(),
        (2, 1) => IN_QUOTES.into(),
        (2, place) => includes(SEPARATE_HEADERS[place - 2]),
        _ => WHOLE_LIBRARY.into(),
    };
    let times = measure(&Bench::new(), preamble);
    sheet.note_ratio("plain loop / judge, second class", [times.plain_loop, times.second_class]);
    sheet.note_ratio("plain loop / judge, empty cache", [times.plain_loop, times.empty_cache]);
}

/// One student, whom no shared header fits, tests one version after another.
pub fn resubmission(sheet: &mut Sheet) {
    const VERSIONS_UNTIL_PRECOMPILED: usize = 5;
    let bench = Bench::new();
    bench.problem("find", "", (0..TESTS).map(test));
    let mut version = 0;
    let mut test_next_version = || {
        version += 1;
        hand_in(&bench, 0, AFTER_A_PRAGMA, version);
        bench.judge("test -j 1 find class/0/find.cpp", 0)
    };
    let at_first: f64 = (0..VERSIONS_UNTIL_PRECOMPILED).map(|_| test_next_version()).sum();
    let [later, plain] = medians(ROUNDS, || {
        let judged = test_next_version();
        let started = Instant::now();
        compile_and_run(&bench, 0);
        [judged, started.elapsed().as_secs_f64()]
    });
    let mean_at_first = at_first / VERSIONS_UNTIL_PRECOMPILED as f64;
    sheet.note_ratio("plain loop / judge test, the first five versions", [plain, mean_at_first]);
    sheet.note_ratio("plain loop / judge test, each later version", [plain, later]);
}

/// `preamble` gives the first lines of each student's solution.
fn measure(bench: &Bench, preamble: impl Fn(usize) -> String) -> Times {
    bench.problem("find", "", (0..TESTS).map(test));
    let hand_in_all = |class: usize| {
        for student in 0..STUDENTS {
            hand_in(bench, student, &preamble(student), class * STUDENTS + student);
        }
    };
    let grade = || {
        let seconds = bench.judge("grade class -j 2", 0);
        bench.assert_full_marks();
        seconds
    };
    let [plain_loop, empty_cache, second_class, nothing_changed] = medians(ROUNDS, || {
        bench.judge("cache clear", 0);
        hand_in_all(0);
        let empty_cache = grade();
        hand_in_all(1);
        let plain_loop = on_two_workers(|student| compile_and_run(bench, student));
        [plain_loop, empty_cache, grade(), grade()]
    });
    Times { plain_loop, empty_cache, second_class, nothing_changed }
}

fn includes(headers: &str) -> String {
    headers.split(' ').map(|header| format!("#include <{header}>\n")).collect()
}

/// Solutions with different values of `serial` are different programs.
fn hand_in(bench: &Bench, student: usize, preamble: &str, serial: usize) {
    let body = include_str!("programs/find_all.cpp");
    let source = format!("{preamble}volatile int student = {serial};\n{body}");
    bench.write(&format!("class/{student}/find.cpp"), source);
}

/// One student's turn in the plain loop.
fn compile_and_run(bench: &Bench, student: usize) {
    compile(bench, student);
    for test in 0..TESTS {
        bench.bare(&format!("{student}.bin"), &format!("problems/find/tests/{test}.in"));
    }
}

fn compile(bench: &Bench, student: usize) {
    let words =
        format!("-std=gnu++20 -O2 -pipe -DONLINE_JUDGE class/{student}/find.cpp -o {student}.bin");
    timed(&mut bench.command("g++", &words), 0);
}

/// Seconds taken to do `work` for every student.
fn on_two_workers(work: impl Fn(usize) + Sync) -> f64 {
    let started = Instant::now();
    let next = AtomicUsize::new(0);
    let drain = || {
        let students = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        students.take_while(|&student| student < STUDENTS).for_each(&work);
    };
    std::thread::scope(|scope| {
        scope.spawn(drain);
        drain();
    });
    started.elapsed().as_secs_f64()
}
