//! How well failures are explained, over programs whose writer saw only the statements.

use std::time::Instant;

use serde::Deserialize;
use serde_json::Value;

use crate::bench::{Bench, median, timed};
use crate::sheet::Sheet;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/algorithms/problems");
/// Where a report has a counterexample, a line or a named cause.
const EXPLANATIONS: [&str; 5] =
    ["/counterexample", "/crash", "/growth/line", "/hints/0", "/first_error"];

#[derive(Deserialize)]
struct Collection {
    bugs: Vec<Bug>,
}

#[derive(Deserialize)]
struct Bug {
    file: String,
    source: String,
}

pub fn explained(sheet: &mut Sheet) {
    let collection: Collection =
        toml::from_str(include_str!("programs/student-bugs.toml")).expect("TOML");
    let bench = Bench::new();
    bench.judge("init .", 0);
    timed(bench.command("cp", "-R").args([EXAMPLES, "."]), 0);

    let (mut times, mut passed, mut missed) = (Vec::new(), Vec::new(), Vec::new());
    for Bug { file, source } in &collection.bugs {
        let (problem, _) = file.split_once("__").expect("a problem's id");
        bench.write(file, source);
        // This leaves the verdict in the cache, so that only the diagnosis is timed.
        if bench.json(&format!("test {problem} {file} --quick"))["verdict"] == "AC" {
            passed.push(file.as_str());
            continue;
        }
        let started = Instant::now();
        let report = bench.json(&format!("test {problem} {file}"));
        times.push(started.elapsed().as_secs_f64());
        if EXPLANATIONS.iter().all(|key| report.pointer(key).is_none_or(Value::is_null)) {
            missed.push(file.as_str());
        }
    }
    let per_cent = 100.0 * (1.0 - missed.len() as f64 / times.len() as f64);
    let detail = format!("of {}; not {}", times.len(), missed.join(", "));
    sheet.note("pass every test", passed.len() as f64, &passed.join(", "));
    sheet.target("per cent explained", per_cent, 95.0.., &detail);
    sheet.target("median seconds for the diagnosis", median(times), ..=3.0, "");
}
