//! How well failures are explained, over every built-in solution that is known to be wrong.

use std::fs;
use std::time::Instant;

use serde_json::Value;
use toml::Table;

use crate::bench::*;

struct Bug {
    name: String,
    hint: Option<String>,
    report: Value,
    seconds: f64,
}

pub fn as_shipped(sheet: &mut Sheet) {
    let bugs = judge_all(|_, _| ());
    let (share, found, length) = counterexamples(sheet, &bugs);
    sheet.target("per cent with a counterexample", share, 95.0.., &found);
    sheet.target("its median length", length, ..=10.0, "characters");
    let named = |bug: &&Bug| !bug.report["mistake"].is_null();
    let right = bugs
        .iter()
        .filter(named)
        .filter(|bug| bug.report["mistake"].as_str() == bug.hint.as_deref())
        .count();
    sheet.note("given their own hint", right as f64, &format!("of {}", bugs.len()));
    sheet.target(
        "given another's hint",
        (bugs.iter().filter(named).count() - right) as f64,
        ..=0.0,
        "",
    );
    let crashes: Vec<_> = bugs.iter().filter(|bug| bug.report["verdict"] == "RE").collect();
    let located = crashes.iter().filter(|bug| !bug.report["crash"].is_null()).count();
    sheet.note("crashes given a line", located as f64, &format!("of {}", crashes.len()));
}

/// The tests were written to catch these very bugs. So here every test is hidden,
/// which leaves only the search, and the bug is taken off the problem's list.
pub fn unforeseen(sheet: &mut Sheet) {
    let bugs = judge_all(|manifest, file| {
        manifest["solutions"]
            .as_array_mut()
            .expect("a list")
            .retain(|solution| solution["file"].as_str() != Some(file));
        let groups = manifest["groups"].as_array_mut().expect("a list");
        groups.insert(0, toml::toml! { name = "sample" }.into());
        for group in groups.iter_mut().filter_map(toml::Value::as_table_mut) {
            group.insert("hidden".into(), true.into());
        }
    });
    let (share, found, length) = counterexamples(sheet, &bugs);
    sheet.note("per cent with a counterexample", share, &found);
    sheet.note("its median length", length, "characters");
    let misnamed: Vec<_> = bugs
        .iter()
        .filter(|bug| !bug.report["mistake"].is_null())
        .map(|bug| &bug.name[..])
        .collect();
    sheet.note("given another's hint", misnamed.len() as f64, &misnamed.join(", "));
}

/// The per cent that have one, the same in words, and its median length.
fn counterexamples(sheet: &Sheet, bugs: &[Bug]) -> (f64, String, f64) {
    let size =
        |bug: &Bug| Some(bug.report["counterexample"]["input"].as_str()?.trim_end().len() as f64);
    let (sizes, missed): (Vec<_>, Vec<_>) = bugs.iter().partition(|bug| size(bug).is_some());
    let missed: Vec<_> = missed.iter().map(|bug| &bug.name[..]).collect();
    let found = format!("{} of {}; not {}", sizes.len(), bugs.len(), missed.join(", "));
    sheet.note(
        "median seconds for the whole judge test",
        median(bugs.iter().map(|bug| bug.seconds).collect()),
        "",
    );
    let share = 100.0 * sizes.len() as f64 / bugs.len() as f64;
    (share, found, median(sizes.into_iter().filter_map(size).collect()))
}

/// `change` edits the problem before each bug is judged.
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
        for solution in
            solutions.filter(|solution| matches!(solution["expect"].as_str(), Some("WA" | "RE")))
        {
            let (file, mut changed) =
                (solution["file"].as_str().expect("a file"), manifest.clone());
            change(&mut changed, file);
            bench.write(&path, changed.to_string());
            let started = Instant::now();
            let report = bench.json(&format!("test {id} problems/{id}/{file}"));
            let (name, hint) = (
                file.replace("solutions", id),
                solution.get("hint").and_then(|hint| hint.as_str()).map(String::from),
            );
            bugs.push(Bug { name, hint, report, seconds: started.elapsed().as_secs_f64() });
        }
    }
    assert!(bugs.len() >= 30, "only {} bugs", bugs.len());
    bugs
}
