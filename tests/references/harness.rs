//! Compiles a standalone Rust program of the problem set and runs it.

use std::env::{self, consts::EXE_EXTENSION};
use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};
use tempfile::TempDir;

/// An input, and the exact bytes that the reference must print for it.
pub struct Case {
    pub input: String,
    pub answer: String,
}

/// Runs `reference/<id>.rs` on cases made from `values`, and panics with the smallest one
/// that it gets wrong.
pub fn check_reference<S: Strategy>(id: &str, values: S, case: impl Fn(&S::Value) -> Case) {
    let reference = Program::compile(&format!("reference/{id}.rs"));
    for_all(values, |value| {
        let Case { input, answer } = case(&value);
        prop_assert_eq!(reference.answer(&input), answer);
        Ok(())
    });
}

/// Tries `property` on the same values in every run, and panics with the smallest that fails.
pub fn for_all<S: Strategy>(values: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let mut runner = TestRunner::new(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    if let Err(failure) = runner.run(&values, property) {
        panic!("{failure}");
    }
}

/// A position as the problems print it.
pub fn or_minus_one(position: Option<usize>) -> String {
    position.map_or("-1".into(), |position| position.to_string())
}

pub fn lines(lines: impl IntoIterator<Item = impl ToString>) -> String {
    lines.into_iter().map(|line| line.to_string() + "\n").collect()
}

pub fn spaced(values: &[impl ToString]) -> String {
    let words: Vec<String> = values.iter().map(ToString::to_string).collect();
    words.join(" ")
}

/// For the reference of a function exercise, copies it and its grader to `folder`, and returns the
/// grader's path there.
fn with_grader(reference: &Path, folder: &Path) -> Option<PathBuf> {
    let problem =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("problems").join(reference.file_stem()?);
    fs::copy(problem.join("grader/grader.rs"), folder.join("grader.rs")).ok()?;
    fs::copy(reference, folder.join("solution.rs")).expect("room for the reference");
    Some(folder.join("grader.rs"))
}

pub struct Program {
    executable: PathBuf,
    _folder: TempDir,
}

impl Program {
    /// `source` is relative to the root of the repository.
    pub fn compile(source: &str) -> Self {
        let folder = TempDir::new().expect("a temporary folder");
        let executable = folder.path().join("program").with_extension(EXE_EXTENSION);
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
        let root = with_grader(&source, folder.path()).unwrap_or_else(|| source.clone());
        // Without `-O`, an arithmetic overflow panics and cannot pass unnoticed.
        let output = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
            .args(["--edition", "2021", "-o"])
            .arg(&executable)
            .arg(root)
            .output()
            .expect("rustc starts");
        assert!(
            output.status.success(),
            "{} does not compile:\n{}",
            source.display(),
            String::from_utf8_lossy(&output.stderr)
        );
        Self { executable, _folder: folder }
    }

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
        // Unlike a pipe, a file cannot fill up or break when the program does not read it.
        let mut stdin = tempfile::tempfile().expect("a temporary file");
        stdin.write_all(input.as_ref()).expect("room for input");
        stdin.rewind().expect("a seekable file");
        self.command().args(arguments).stdin(stdin).output().expect("the program starts")
    }

    /// What the program prints in a run that must succeed.
    pub fn answer(&self, input: &str) -> String {
        let output = self.run(&[], input);
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{}: {stderr}", output.status);
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// Runs a Kattis checker or interactor on all that a submission printed. The error is the
    /// reason for a wrong answer.
    pub fn judge(&self, input: &str, printed: impl AsRef<[u8]>) -> Result<(), String> {
        let folder = TempDir::new().expect("a temporary folder");
        let path = |name| format!("{}/{name}", folder.path().display());
        fs::write(path("input"), input).expect("room for input");
        fs::write(path("answer"), "").expect("room for an answer");
        let output = self.run(&[&path("input"), &path("answer"), &path("")], printed);
        match output.status.code() {
            Some(42) => Ok(()),
            Some(43) => Err(fs::read_to_string(path("judgemessage.txt")).expect("a reason")),
            _ => panic!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)),
        }
    }

    pub fn command(&self) -> Command {
        Command::new(&self.executable)
    }
}
