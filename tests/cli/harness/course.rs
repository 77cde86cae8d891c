//! A throw-away folder with its own cache, and ways to run the judge in it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use super::{JUDGE, NOBODY, Ran, WITH_CLANG, on_path, prepared_cache, text};

pub struct Course {
    home: TempDir,
    /// Who runs the judge, if not the user who runs the tests.
    user: Option<u32>,
    judge: PathBuf,
}

impl Course {
    /// No workspace: the built-in problems serve. The cache starts as a copy of the prepared one.
    pub fn empty() -> Self {
        let course = Self::without_cache();
        // Each course has its own links to clang, so no other course's entries would apply.
        if !WITH_CLANG {
            prepared_cache::copy_to(&course.cache());
        }
        course
    }

    pub(super) fn without_cache() -> Self {
        let home = tempfile::tempdir().expect("a temporary folder");
        for folder in ["work", "tmp"] {
            fs::create_dir(home.path().join(folder)).expect("a new folder");
        }
        if WITH_CLANG {
            let folder = home.path().join("clang");
            fs::create_dir(&folder).expect("a new folder");
            for name in ["gcc", "g++"] {
                std::os::unix::fs::symlink(on_path("clang"), folder.join(name)).expect("a link");
            }
        }
        Self { home, user: None, judge: JUDGE.into() }
    }

    /// A workspace with one problem, `sum`, of one test. `settings` follows its title.
    pub fn sum(settings: &str) -> Self {
        let course = Self::empty();
        course.write("judge.toml", "");
        course.problem("sum", settings, &[("1", "2 3\n", "5\n")]);
        course
    }

    /// Each test is a name, an input and an answer.
    pub fn problem(&self, id: &str, settings: &str, tests: &[(&str, &str, &str)]) {
        self.write(
            &format!("problems/{id}/problem.toml"),
            format!("title = \"Sum\"\n{settings}\n"),
        );
        for (name, input, answer) in tests {
            self.write(&format!("problems/{id}/tests/{name}.in"), input);
            self.write(&format!("problems/{id}/tests/{name}.ans"), answer);
        }
    }

    /// For tests in which the judge must find out about the compilers, and build, for itself.
    pub fn with_empty_cache(self) -> Self {
        if self.cache().exists() {
            fs::remove_dir_all(self.cache()).expect("our folder");
        }
        self
    }

    pub fn run_by(mut self, user: Option<u32>) -> Self {
        let can_start_judge =
            |user| Command::new(JUDGE).arg("--version").uid(user).gid(user).output().is_ok();
        // The checkout may be out of that user's reach.
        if !user.is_none_or(can_start_judge) {
            self.judge = self.home.path().join("judge");
            succeeds(Command::new("cp").arg(JUDGE).arg(&self.judge));
        }
        Self { user, ..self }
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.home.path().join("work").join(path)
    }

    pub fn cache(&self) -> PathBuf {
        self.home.path().join("cache")
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(path);
        fs::create_dir_all(path.parent().expect("a parent")).expect("a new folder");
        fs::write(&path, bytes).expect("a writable file");
        path
    }

    pub fn script(&self, path: &str, body: &str) -> PathBuf {
        // A child writes the script. If another test forked while we had it open for writing, the
        // kernel would refuse to run it.
        let text = self.write(&format!("{path}.text"), format!("#!/bin/sh\n{body}\n"));
        succeeds(Command::new("cp").arg(text).arg(self.path(path)));
        fs::set_permissions(self.path(path), fs::Permissions::from_mode(0o755)).expect("our file");
        self.path(path)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|cause| panic!("{path}: {cause}"))
    }

    /// Any program, set up as the judge would be.
    pub fn program(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.path("")).env("JUDGE_CACHE", self.cache());
        command.env("TMPDIR", self.home.path().join("tmp"));
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env_remove("JUDGE_CACHE_LIMIT");
        if WITH_CLANG {
            let path = std::env::var("PATH").expect("PATH");
            command.env("PATH", format!("{}/clang:{path}", self.home.path().display()));
        }
        if let Some(user) = self.user {
            let owner = format!("{user}:{user}");
            succeeds(Command::new("chown").args(["-R", &owner]).arg(self.home.path()));
            command.uid(user).gid(user);
        }
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(&self.judge);
        command.args(arguments);
        command
    }

    pub fn judge(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// The report on `source` as a solution to `sum`, with no diagnosis of a failure.
    pub fn submit(&self, name: &str, source: impl AsRef<[u8]>) -> Value {
        self.submit_with(&[], name, source)
    }

    pub fn submit_with(&self, flags: &[&str], name: &str, source: impl AsRef<[u8]>) -> Value {
        self.write(name, source);
        self.report(&[flags, &["--quick", "--", "sum", name]].concat())
    }

    /// Runs `judge test --json`, and checks that the exit status goes with the verdict.
    pub fn report(&self, arguments: &[&str]) -> Value {
        let ran = self.judge(&[&["test", "--json"], arguments].concat());
        let report = ran.json();
        let status = match text(&report["verdict"]) {
            "AC" => 0,
            "JE" => 3,
            _ => 1,
        };
        assert_eq!(ran.status, status, "{report:#}");
        report
    }

    /// The results of `judge grade`, which must give everyone a mark.
    pub fn grade(&self, arguments: &[&str]) -> Value {
        let ran = self.judge(&[&["grade", "--json"], arguments].concat());
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        ran.json()
    }

    /// The names of the running processes that work in the judge's temporary folder.
    pub fn processes(&self) -> Vec<String> {
        let all = fs::read_dir("/proc").expect("/proc is mounted").flatten();
        let inside = |process: &fs::DirEntry| {
            fs::read_link(process.path().join("cwd"))
                .is_ok_and(|cwd| cwd.starts_with(self.home.path().join("tmp")))
        };
        let names = all
            .filter(inside)
            .filter_map(|process| fs::read_to_string(process.path().join("comm")).ok());
        names.map(|name| name.trim().to_string()).collect()
    }
}

#[track_caller]
fn succeeds(command: &mut Command) {
    assert!(command.status().expect("it starts").success(), "{command:?}");
}

/// The user who runs the tests and, if that is root, an ordinary one too.
pub fn users() -> Vec<Option<u32>> {
    if rustix::process::geteuid().is_root() {
        return vec![None, Some(NOBODY)];
    }
    // Straight to the descriptor, past the test runner's capture.
    let note = b"note: not run as root, so the sandbox is tested as an ordinary user only\n";
    std::io::Write::write_all(&mut std::io::stderr(), note).expect("stderr is open");
    vec![None]
}
