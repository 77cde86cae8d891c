//! Thirty C++ solutions on two workers, against a plain compile-and-run loop.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use crate::bench::*;

const STUDENTS: usize = 30;
const TESTS: usize = 20;
/// A shared machine's speed drifts by more than the margin of the empty-cache target.
const ROUNDS: usize = 5;

pub fn one_header(sheet: &mut Sheet) {
    let (bench, [plain, cold, warm, again]) = measure("#include <bits/stdc++.h>\n");
    sheet.ratio("plain loop / judge, header precompiled", [plain, warm], 3.0..);
    sheet.ratio("plain loop / judge, empty cache", [plain, cold], 2.0..);
    sheet.ratio("plain loop / judge, nothing changed", [plain, again], 50.0..);
    let tests = tests_for_oj(&bench, "find");
    if oj(&bench, "", "").is_none() {
        return println!("  oj is not on PATH, so it was not measured");
    }
    let peer = on_two_workers(|student| {
        compile(&bench, student);
        oj(&bench, &format!("{student}.bin"), &tests).map(|mut oj| timed(&mut oj, 0));
    });
    sheet.note("g++ and oj test / judge, header precompiled", peer / warm, &pair([peer, warm]));
}

pub fn separate_headers(sheet: &mut Sheet) {
    let includes =
        "#include <algorithm>\n#include <iostream>\n#include <string>\n#include <vector>\n";
    let (_, [plain, cold, warm, _]) = measure(includes);
    sheet.note("plain loop / judge, header precompiled", plain / warm, &pair([plain, warm]));
    sheet.note("plain loop / judge, empty cache", plain / cold, &pair([plain, cold]));
}

/// Seconds for the plain loop, an empty cache, new solutions with a warm cache, and the same again.
fn measure(includes: &str) -> (Bench, [f64; 4]) {
    let bench = Bench::new();
    bench.problem("find", "", (0..TESTS).map(test));
    let hand_in = |round: usize| {
        for student in 0..STUDENTS {
            let distinct = format!("volatile int student = {};\n", round * STUDENTS + student);
            bench.write(
                &format!("class/{student}/find.cpp"),
                [includes, &distinct, include_str!("programs/find_all.cpp")].concat(),
            );
        }
    };
    let grade = || {
        let seconds = bench.judge("grade class -j 2", 0);
        bench.assert_full_marks();
        seconds
    };
    let times = medians(ROUNDS, || {
        bench.judge("cache clear", 0);
        hand_in(0);
        let cold = grade();
        hand_in(1);
        let plain = on_two_workers(|student| {
            compile(&bench, student);
            for test in 0..TESTS {
                bench.bare(&format!("{student}.bin"), &format!("problems/find/tests/{test}.in"));
            }
        });
        [plain, cold, grade(), grade()]
    });
    (bench, times)
}

fn compile(bench: &Bench, student: usize) {
    let words =
        format!("-std=gnu++20 -O2 -pipe -DONLINE_JUDGE class/{student}/find.cpp -o {student}.bin");
    timed(&mut bench.command("g++", &words), 0);
}

fn on_two_workers(work: impl Fn(usize) + Sync) -> f64 {
    let (started, next) = (Instant::now(), AtomicUsize::new(0));
    let drain = || {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&n| n < STUDENTS)
            .for_each(&work)
    };
    std::thread::scope(|scope| {
        scope.spawn(drain);
        drain();
    });
    started.elapsed().as_secs_f64()
}

/// The last three have a million characters.
fn test(number: usize) -> (String, String) {
    let length = if number + 3 < TESTS { 100 * (number + 1) } else { 1_000_000 };
    let states = std::iter::successors(Some(number as u32), |state| {
        Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    let text: String =
        states.take(length).map(|state| if state >> 31 == 0 { 'a' } else { 'b' }).collect();
    let pattern = &text[10..16];
    let found: Vec<_> = (0..length)
        .filter(|&at| text[at..].starts_with(pattern))
        .map(|at| format!("{at} "))
        .collect();
    (format!("{text}\n{pattern}\n"), format!("{}\n{}\n", found.len(), found.concat()))
}
