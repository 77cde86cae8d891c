//! Compiles a standalone Rust program of the problem set and runs it.

use std::env::{self, consts::EXE_EXTENSION};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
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
    let mut runner = TestRunner::new(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let outcome = runner.run(&values, |value| {
        let Case { input, answer } = case(&value);
        let output = reference.run(&[], &input);
        let stderr = String::from_utf8_lossy(&output.stderr);
        prop_assert!(output.status.success(), "{}: {}", output.status, stderr);
        prop_assert_eq!(String::from_utf8_lossy(&output.stdout), answer);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("reference/{id}.rs: {failure}");
    }
}

pub fn spaced(values: &[impl ToString]) -> String {
    let words: Vec<String> = values.iter().map(ToString::to_string).collect();
    words.join(" ")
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
        // Without `-O`, an arithmetic overflow panics and cannot pass unnoticed.
        let output = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
            .args(["--edition", "2021", "-o"])
            .arg(&executable)
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join(source))
            .output()
            .expect("rustc starts");
        assert!(
            output.status.success(),
            "{source} does not compile:\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        Self { executable, _folder: folder }
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Output {
        // Unlike a pipe, a file cannot fill up or break when the program does not read it.
        let mut stdin = tempfile::tempfile().expect("a temporary file");
        stdin.write_all(input.as_bytes()).expect("room for input");
        stdin.rewind().expect("a seekable file");
        Command::new(&self.executable)
            .args(arguments)
            .stdin(stdin)
            .output()
            .expect("the program starts")
    }
}
