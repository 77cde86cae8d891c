//! `cargo bench --bench engine`: what one engine holds after 5,000 submissions, over what it held
//! after 500. `docs/performance.md` gives the method.

// The judge is a binary, so the engine and the layers below it are compiled again here.
#[allow(unused, reason = "only the engine's main path serves here")]
#[path = "../../src"]
mod judge {
    pub mod cache;
    pub mod compare;
    pub mod engine;
    pub mod feedback;
    pub mod judging;
    pub mod problem;
    pub mod sandbox;
    pub mod support;
    pub mod toolchain;
}

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use judge::*;

use cache::Cache;
use engine::{Engine, EngineOptions, Request, Urgency};
use feedback::Depth;
use problem::{Verdict, Workspace};
use sandbox::Sandbox;
use support::error::{Error, IoContext, Result};
use support::units::Size;
use support::{files, workers};
use toolchain::Source;

const WORKERS: usize = 2;
const CHECKPOINTS: [usize; 2] = [500, 5000];
const TARGET: f64 = 1.2;
/// Small enough to be full at the first checkpoint.
const CACHE_LIMIT: Size = Size::mib(64);
/// A test of the problem is changed after so many submissions.
const EDIT_EVERY: usize = 250;

const CHECKER: &str = r#"#include <stdio.h>
int main(int count, char **paths) {
    int printed = 0;
    return fscanf(fopen(paths[2], "r"), "%d", &printed) != 1 || printed != 5;
}"#;

/// The submissions take these in turn: the body of `main`, and its verdict.
const BODIES: [(&str, Verdict); 10] = {
    const RIGHT: (&str, Verdict) = ("puts(\"5\");", Verdict::Accepted);
    let mut bodies = [RIGHT; 10];
    bodies[3] = ("puts(\"4\");", Verdict::WrongAnswer);
    bodies[6] = ("abort();", Verdict::RuntimeError);
    bodies[9] = ("not C", Verdict::CompileError);
    bodies
};

fn main() -> ExitCode {
    if let Some(status) = sandbox::serve_if_asked() {
        return status;
    }
    match measure() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{}", error.summary());
            ExitCode::FAILURE
        }
    }
}

/// Whether every target is met.
fn measure() -> Result<bool> {
    let home = tempfile::tempdir().doing("make a temporary folder")?;
    let (work, cache) = (home.path().join("work"), home.path().join("cache"));
    files::write(&work.join("judge.toml"), "")?;
    let manifest = "title = 'Five'\nchecker.program = 'check.c'";
    for (name, text) in [("problem.toml", manifest), ("check.c", CHECKER), ("tests/1.in", "")] {
        files::write(&work.join("problems/five").join(name), text)?;
    }
    let options = EngineOptions {
        sandbox: Sandbox::new(true, WORKERS),
        cache: Cache::new(Some(cache.clone()), CACHE_LIMIT),
        fresh: false,
        secrets: Vec::new(),
    };
    let engine = Engine::new(&Workspace::open(Some(work.clone()))?, options);

    let [early, late] = CHECKPOINTS;
    submit(&engine, &work, 0..early)?;
    let before = usage(&engine, &cache)?;
    submit(&engine, &work, early..late)?;
    let after = usage(&engine, &cache)?;
    let mut all_met = true;
    for ((name, before), (_, after)) in before.into_iter().zip(after) {
        let ratio = after as f64 / before as f64;
        let verdict = if ratio <= TARGET { "met" } else { "MISSED" };
        println!(
            "{name:<14} {before:>8} -> {after:>8}  {ratio:.2}x  {verdict} (at most {TARGET}x)"
        );
        all_met &= ratio <= TARGET;
    }
    Ok(all_met)
}

fn submit(engine: &Engine, work: &Path, numbers: Range<usize>) -> Result<()> {
    for start in numbers.step_by(EDIT_EVERY) {
        // Its line ends make the judge keep a converted copy in the scratch folder.
        let input = format!("{start:08}\r\n").repeat(1000);
        files::write(&work.join("problems/five/tests/2.in"), input)?;
        let batch: Vec<_> = (start..start + EDIT_EVERY).collect();
        let judged = workers::map(2 * WORKERS, &batch, |&number| judge_one(engine, number));
        judged.into_iter().collect::<Result<()>>()?;
    }
    Ok(())
}

/// Every source is distinct. One in a hundred is diagnosed in full, and one cancelled.
fn judge_one(engine: &Engine, number: usize) -> Result<()> {
    let (body, expected) = BODIES[number % BODIES.len()];
    let declarations = "int puts(const char *); void abort(void);";
    let text = format!("{declarations} int number = {number}; int main(void) {{ {body} }}");
    let problem = engine.load("five")?;
    let languages = problem.suite().builder.languages();
    let source = Source::of_file("a.c", "a.c".into(), text.into(), languages)?;
    let request = Request::new(Urgency::Interactive);
    if number % 100 == 50 {
        return cancel_midway(engine, &problem, &source, &request);
    }
    let judged = engine.judge(&problem, &source, &request)?;
    let depth = if number % 100 == 6 { Depth::Full } else { Depth::Glance };
    match engine.diagnose(&problem, &source, judged, depth, &request)? {
        report if report.verdict == expected => Ok(()),
        report => Err(Error::judge(format!("submission {number} is not {expected}: {report:?}"))),
    }
}

/// Cancels from another thread, at about the time when the compiler runs.
fn cancel_midway(
    engine: &Engine,
    problem: &engine::LoadedProblem,
    source: &Source,
    request: &Request,
) -> Result<()> {
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(std::time::Duration::from_millis(30));
            request.cancel.cancel();
        });
        // It may finish first, which is as good.
        let _ = engine.judge(problem, source, request);
    });
    Ok(())
}

fn usage(engine: &Engine, cache: &Path) -> Result<[(&'static str, u64); 4]> {
    let status = fs::read_to_string("/proc/self/status").doing("read /proc")?;
    let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let resident = resident.and_then(|rest| rest.split_whitespace().next()?.parse().ok());
    let open_files = fs::read_dir("/proc/self/fd").doing("read /proc")?.count();
    Ok([
        ("memory, KiB", resident.ok_or_else(|| Error::judge("/proc has no VmRSS"))?),
        ("open files", open_files as u64),
        ("scratch, KiB", bytes_in(engine.host().scratch.root()?)? / 1024),
        ("cache, KiB", bytes_in(cache)? / 1024),
    ])
}

fn bytes_in(path: &Path) -> Result<u64> {
    let mut bytes = path.symlink_metadata().reading(path)?.len();
    if path.is_dir() {
        for entry in files::list(path)? {
            bytes += bytes_in(&entry.path())?;
        }
    }
    Ok(bytes)
}

/// The included modules' unit tests name this, though they do not run here.
#[cfg(test)]
#[allow(dead_code, reason = "no test runs here")]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config::with_cases(cases)
}
