//! A folder to measure in, and ways to time the judge and other programs there.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

pub const JUDGE: &str = env!("CARGO_BIN_EXE_judge");

/// A workspace with a cache of its own.
pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().expect("a parent")).expect("a new folder");
        fs::write(path, bytes).expect("a writable file");
    }

    /// Each test is an input and its answer.
    pub fn problem(
        &self,
        id: &str,
        settings: &str,
        tests: impl IntoIterator<Item = (String, String)>,
    ) {
        self.write("judge.toml", "");
        self.write(&format!("problems/{id}/problem.toml"), format!("title = '{id}'\n{settings}"));
        for (number, (input, answer)) in tests.into_iter().enumerate() {
            self.write(&format!("problems/{id}/tests/{number}.in"), input);
            self.write(&format!("problems/{id}/tests/{number}.ans"), answer);
        }
    }

    /// A problem that `programs/sum.c` solves.
    pub fn sums(&self, id: &str, tests: usize) {
        self.problem(id, "", (0..tests).map(|n| (format!("{n} 1\n"), format!("{}\n", n + 1))));
    }

    pub fn command(&self, program: impl AsRef<Path>, words: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(words.split_whitespace()).current_dir(self.0.path()).stdout(Stdio::null());
        // Cargo's library path would slow the start of every dynamically linked program.
        command.env("JUDGE_CACHE", self.path("cache")).env_remove("LD_LIBRARY_PATH");
        command
    }

    /// Seconds taken by a run of the judge that must end with `status`.
    pub fn judge(&self, words: &str, status: i32) -> f64 {
        timed(&mut self.command(JUDGE, words), status)
    }

    pub fn json(&self, words: &str) -> Value {
        let output = self.command(JUDGE, words).arg("--json").stdout(Stdio::piped()).output();
        serde_json::from_slice(&output.expect("the judge runs").stdout).expect("JSON")
    }

    /// Seconds taken by a program with no judge: from `input`, to the file `<program>.out`.
    pub fn bare(&self, program: &str, input: &str) -> f64 {
        let mut command = self.command(self.path(program), "");
        command.stdin(File::open(self.path(input)).expect("the input"));
        let output = File::create(self.path(&format!("{program}.out")));
        command.stdout(output.expect("a writable file"));
        timed(&mut command, 0)
    }

    /// The peak resident memory of the judge's own process, in MiB, and the seconds it took.
    pub fn memory_and_time(&self, words: &str, sampling_period: Duration) -> [f64; 2] {
        let started = Instant::now();
        let mut judge = self.command(JUDGE, words).spawn().expect("the judge runs");
        let mut peak = 0.0;
        while judge.try_wait().expect("our child").is_none() {
            peak = peak_resident_kib(judge.id()).unwrap_or(peak);
            std::thread::sleep(sampling_period);
        }
        assert!(peak > 0.0, "the judge was never seen running");
        [peak / 1024.0, started.elapsed().as_secs_f64()]
    }

    /// What the last `judge grade` wrote.
    pub fn results(&self) -> Value {
        let results = fs::read(self.path("judge-results/results.json")).expect("the results");
        serde_json::from_slice(&results).expect("JSON")
    }

    pub fn assert_full_marks(&self) {
        let results = self.results();
        let students = results["students"].as_array().expect("a list");
        let mut reports =
            students.iter().flat_map(|student| student["submissions"].as_array().expect("a list"));
        assert!(!students.is_empty() && reports.all(|report| report["verdict"] == "AC"));
    }
}

/// `None` once the process has ended.
pub fn peak_resident_kib(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    peak.split_whitespace().next()?.parse().ok()
}

/// Seconds taken by a command that must end with `status`.
pub fn timed(command: &mut Command, status: i32) -> f64 {
    let started = Instant::now();
    assert_eq!(command.status().expect("it starts").code(), Some(status), "{command:?}");
    started.elapsed().as_secs_f64()
}

/// The median of each figure. A round measures them all, so that a drift in the machine's speed
/// falls on all alike.
pub fn medians<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds = if std::env::args().any(|word| word == "--once") { 1 } else { rounds };
    let rounds: Vec<_> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|figure| median(rounds.iter().map(|round| round[figure]).collect()))
}

pub fn median(mut all: Vec<f64>) -> f64 {
    all.sort_by(f64::total_cmp);
    all[all.len() / 2]
}
