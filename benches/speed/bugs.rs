//! How well failures are explained, over every built-in solution that is known to be wrong.

use std::fs;
use std::time::Instant;

use serde_json::Value;
use toml::Table;

use crate::bench::{Bench, median};
use crate::sheet::Sheet;

/// A wrong solution, as `judge test` reported it.
struct Bug {
    name: String,
    /// The hint that the problem lists for it.
    hint: Option<String>,
    report: Value,
    seconds: f64,
}

/// How many bugs got a counterexample, and how long those are.
struct Counterexamples {
    per_cent: f64,
    /// The count, and the names of the bugs that got none.
    detail: String,
    median_length: f64,
}

impl Bug {
    /// The hint that the report gives.
    fn named_mistake(&self) -> Option<&str> {
        self.report["mistake"].as_str()
    }

    fn counterexample(&self) -> Option<&str> {
        self.report["counterexample"]["input"].as_str()
    }
}

pub fn as_shipped(sheet: &mut Sheet) {
    let bugs = judge_all(|_, _| ());
    note_median_time(sheet, &bugs);
    let found = counterexamples(&bugs);
    sheet.target("per cent with a counterexample", found.per_cent, 95.0.., &found.detail);
    sheet.target("its median length", found.median_length, ..=10.0, "characters");

    let hinted = bugs.iter().filter(|bug| bug.named_mistake().is_some());
    let (right, wrong): (Vec<_>, Vec<_>) =
        hinted.partition(|bug| bug.named_mistake() == bug.hint.as_deref());
    sheet.note("given their own hint", right.len() as f64, &format!("of {}", bugs.len()));
    sheet.target("given another's hint", wrong.len() as f64, ..=0.0, "");

    let crashes: Vec<_> = bugs.iter().filter(|bug| bug.report["verdict"] == "RE").collect();
    let located = crashes.iter().filter(|bug| !bug.report["crash"].is_null()).count();
    sheet.note("crashes given a line", located as f64, &format!("of {}", crashes.len()));
}

/// The tests were written to catch these very bugs. So here every test is hidden,
/// which leaves only the search, and the bug is taken off the problem's list.
pub fn unforeseen(sheet: &mut Sheet) {
    let bugs = judge_all(|manifest, file| {
        let solutions = manifest["solutions"].as_array_mut().expect("a list");
        solutions.retain(|solution| solution["file"].as_str() != Some(file));
        let groups = manifest["groups"].as_array_mut().expect("a list");
        groups.insert(0, toml::toml! { name = "sample" }.into());
        for group in groups.iter_mut().filter_map(toml::Value::as_table_mut) {
            group.insert("hidden".into(), true.into());
        }
    });
    note_median_time(sheet, &bugs);
    let found = counterexamples(&bugs);
    sheet.note("per cent with a counterexample", found.per_cent, &found.detail);
    sheet.note("its median length", found.median_length, "characters");
    let misnamed = names(&bugs, |bug| bug.named_mistake().is_some());
    sheet.note("given another's hint", misnamed.len() as f64, &misnamed.join(", "));
}

fn note_median_time(sheet: &Sheet, bugs: &[Bug]) {
    let seconds = median(bugs.iter().map(|bug| bug.seconds).collect());
    sheet.note("median seconds for the whole judge test", seconds, "");
}

fn counterexamples(bugs: &[Bug]) -> Counterexamples {
    let inputs = bugs.iter().filter_map(Bug::counterexample);
    let lengths: Vec<_> = inputs.map(|input| input.trim_end().len() as f64).collect();
    let missed = names(bugs, |bug| bug.counterexample().is_none());
    Counterexamples {
        per_cent: 100.0 * lengths.len() as f64 / bugs.len() as f64,
        detail: format!("{} of {}; not {}", lengths.len(), bugs.len(), missed.join(", ")),
        median_length: median(lengths),
    }
}

fn names(bugs: &[Bug], is_wanted: impl Fn(&Bug) -> bool) -> Vec<&str> {
    bugs.iter().filter(|bug| is_wanted(bug)).map(|bug| bug.name.as_str()).collect()
}

/// `change` edits the problem before each bug is judged, and is given the bug's file.
fn judge_all(change: impl Fn(&mut Table, &str)) -> Vec<Bug> {
    let bench = Bench::new();
    bench.judge("init .", 0);
    let mut bugs = Vec::new();
    for problem in bench.json("list")["problems"].as_array().expect("a list") {
        let id = problem["id"].as_str().expect("an id");
        let path = format!("problems/{id}/problem.toml");
        let manifest: Table =
            fs::read_to_string(bench.path(&path)).expect("a problem").parse().expect("TOML");
        let solutions = manifest["solutions"].as_array().expect("a list").iter();
        let is_bug = |entry: &&toml::Value| matches!(entry["expect"].as_str(), Some("WA" | "RE"));
        for solution in solutions.filter(is_bug) {
            let file = solution["file"].as_str().expect("a file");
            let mut changed = manifest.clone();
            change(&mut changed, file);
            bench.write(&path, changed.to_string());
            let started = Instant::now();
            let report = bench.json(&format!("test {id} problems/{id}/{file}"));
            bugs.push(Bug {
                name: file.replace("solutions", id),
                hint: solution.get("hint").and_then(|hint| hint.as_str()).map(String::from),
                report,
                seconds: started.elapsed().as_secs_f64(),
            });
        }
    }
    assert!(bugs.len() >= 30, "only {} bugs", bugs.len());
    bugs
}
