//! A folder to measure in, clocks, and the sheet of results.

use std::fs::{self, File};
use std::ops::RangeBounds;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

pub const JUDGE: &str = env!("CARGO_BIN_EXE_judge");

#[derive(Default)]
pub struct Sheet {
    pub met: usize,
    pub missed: usize,
}

impl Sheet {
    pub fn target(
        &mut self,
        what: &str,
        figure: f64,
        wanted: impl RangeBounds<f64> + std::fmt::Debug,
        from: &str,
    ) {
        let met = wanted.contains(&figure);
        *if met { &mut self.met } else { &mut self.missed } += 1;
        println!(
            "  {what:<52} {figure:>8.2}  {} {wanted:?}  ({from})",
            if met { "meets" } else { "MISSES" }
        );
    }

    pub fn note(&self, what: &str, figure: f64, from: &str) {
        println!("  {what:<52} {figure:>8.2}  ({from})");
    }

    /// The ratio of two times, in seconds.
    pub fn ratio(
        &mut self,
        what: &str,
        [a, b]: [f64; 2],
        wanted: impl RangeBounds<f64> + std::fmt::Debug,
    ) {
        self.target(what, a / b, wanted, &pair([a, b]));
    }
}

pub fn pair(times: [f64; 2]) -> String {
    times.map(|time| format!("{:.2?}", Duration::from_secs_f64(time.max(0.0)))).join(" / ")
}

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
        // Cargo's library path would slow down every dynamically linked program, the bare ones most.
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
        command
            .stdout(File::create(self.path(&format!("{program}.out"))).expect("a writable file"));
        timed(&mut command, 0)
    }

    /// The peak resident memory of the judge's own process, in MiB, and the seconds it took.
    pub fn memory_and_time(&self, words: &str, every: Duration) -> [f64; 2] {
        let started = Instant::now();
        let mut judge = self.command(JUDGE, words).spawn().expect("the judge runs");
        let mut peak = 0.0;
        while judge.try_wait().expect("our child").is_none() {
            let status =
                fs::read_to_string(format!("/proc/{}/status", judge.id())).unwrap_or_default();
            let kib = status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
            peak = kib.and_then(|kib| kib.parse().ok()).unwrap_or(peak);
            std::thread::sleep(every);
        }
        assert!(peak > 0.0, "the judge was never seen running");
        [peak / 1024.0, started.elapsed().as_secs_f64()]
    }

    pub fn assert_full_marks(&self) {
        let results = fs::read(self.path("judge-results/results.json")).expect("the results");
        let results: Value = serde_json::from_slice(&results).expect("JSON");
        let students = results["students"].as_array().expect("a list");
        let mut reports =
            students.iter().flat_map(|student| student["submissions"].as_array().expect("a list"));
        assert!(!students.is_empty() && reports.all(|report| report["verdict"] == "AC"));
    }
}

pub fn timed(command: &mut Command, status: i32) -> f64 {
    let started = Instant::now();
    assert_eq!(command.status().expect("it starts").code(), Some(status), "{command:?}");
    started.elapsed().as_secs_f64()
}

/// The median of each figure. A round measures them all, so that drift falls on all alike.
pub fn medians<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<_> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|figure| median(rounds.iter().map(|round| round[figure]).collect()))
}

pub fn median(mut all: Vec<f64>) -> f64 {
    all.sort_by(f64::total_cmp);
    all[all.len() / 2]
}

/// `oj test` with its update check, which would go to the network, replaced.
pub fn oj(bench: &Bench, program: &str, tests: &str) -> Option<Command> {
    let path = std::env::var_os("PATH")?;
    let script = std::env::split_paths(&path)
        .find_map(|folder| fs::read_to_string(folder.join("oj")).ok())?;
    let python =
        script.lines().next()?.strip_prefix("#!").filter(|line| line.contains("python"))?;
    let start = "import onlinejudge_command.update_checking as u; u.run = lambda: True
from onlinejudge_command.main import main; main()";
    let mut command = bench.command(python, "-c");
    command
        .args([start, "test", "-c", &format!("./{program}"), "-d", tests, "-f", "%s.%e"])
        .stderr(Stdio::null());
    Some(command)
}

/// Copies a problem's tests to `oj/<id>`, with the names that `oj` looks for.
pub fn tests_for_oj(bench: &Bench, id: &str) -> String {
    for test in
        fs::read_dir(bench.path(&format!("problems/{id}/tests"))).expect("the tests").flatten()
    {
        let name = test.file_name().to_string_lossy().replace(".ans", ".out");
        bench.write(&format!("oj/{id}/{name}"), fs::read(test.path()).expect("a test"));
    }
    format!("oj/{id}")
}
