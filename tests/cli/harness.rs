//! A throw-away folder with its own cache, and ways to run the judge in it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

pub const JUDGE: &str = env!("CARGO_BIN_EXE_judge");
pub const NOBODY: u32 = 65534;

/// Whether these tests run as part of `tests/clang.rs`, where `gcc` and `g++` stand for clang.
pub const WITH_CLANG: bool = matches!(env!("CARGO_CRATE_NAME").as_bytes(), b"clang");

/// Statements that solve the problem `sum`.
pub const SOLVE: &str =
    r#"{ long a, b; if (scanf("%ld %ld", &a, &b) == 2) printf("%ld\n", a + b); }"#;

/// The input of `sum`, described, and a reference for it.
pub const TWO_NUMBERS: &str = "input = [
    { name = 'a', type = 'integer', range = [0, 1000] },
    { name = 'b', type = 'integer', range = [0, 'a + 5'], same_line = true },
]";
pub const REFERENCE: &str = "fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    println!(\"{}\", input.split_whitespace().map(|n| n.parse::<i64>().unwrap()).sum::<i64>());
}";

/// A C program with `body` as its `main`, and the usual headers.
pub fn c(body: &str) -> String {
    format!("{}\nint main(void) {{\n{body}\nreturn 0;\n}}\n", include_str!("../programs/prelude.h"))
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The `[languages.<id>]` example of the manual.
pub fn table_in_manual(id: &str) -> String {
    let page = fs::read_to_string(in_repository("docs/languages.md")).expect("the page exists");
    let mut examples = page.split("```").filter_map(|block| block.strip_prefix("toml\n"));
    let heading = format!("[languages.{id}]");
    examples.find(|table| table.starts_with(&heading)).expect("the page has the example").into()
}

pub fn on_path(program: &str) -> PathBuf {
    let path = std::env::var_os("PATH").expect("PATH");
    let mut candidates = std::env::split_paths(&path).map(|folder| folder.join(program));
    candidates.find(|path| path.is_file()).unwrap_or_else(|| panic!("install `{program}`"))
}

/// A zip with these names, byte for byte. A name that ends in `@` is a link.
pub fn zip<N: AsRef<[u8]>, B: AsRef<[u8]>>(members: &[(N, B)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    // The writer only takes UTF-8, so each name goes in as a stand-in of the same length.
    let stand_in = |number: usize, name: &[u8]| match str::from_utf8(name) {
        Ok(name) => name.to_string(),
        Err(_) => format!("{number:#>width$}", width = name.len()),
    };
    for (number, (name, bytes)) in members.iter().enumerate() {
        let (name, options) =
            (stand_in(number, name.as_ref()), zip::write::SimpleFileOptions::default());
        match name.strip_suffix('@') {
            Some(link) => writer
                .add_symlink(link, String::from_utf8_lossy(bytes.as_ref()), options)
                .expect("memory"),
            None => {
                writer.start_file(name, options).expect("memory");
                std::io::Write::write_all(&mut writer, bytes.as_ref()).expect("memory");
            }
        }
    }
    let mut bytes = writer.finish().expect("memory").into_inner();
    for (number, name) in members.iter().map(|(name, _)| name.as_ref()).enumerate() {
        let places: Vec<_> =
            memchr::memmem::find_iter(&bytes, stand_in(number, name).as_bytes()).collect();
        places.into_iter().for_each(|at| bytes[at..at + name.len()].copy_from_slice(name));
    }
    bytes
}

/// Every file below a folder, with its text.
pub fn files_in(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths =
        fs::read_dir(folder).expect("a folder").map(|entry| entry.expect("an entry").path());
    let read = |path: PathBuf| match fs::read(&path) {
        Ok(bytes) => vec![(path, String::from_utf8_lossy(&bytes).into())],
        Err(_) => files_in(&path),
    };
    paths.flat_map(read).collect()
}

pub struct Course {
    home: TempDir,
    /// Who runs the judge, if not the user who runs the tests.
    user: Option<u32>,
}

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Course {
    /// No workspace: the built-in problems serve.
    pub fn empty() -> Self {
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
        Self { home, user: None }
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

    pub fn run_by(self, user: Option<u32>) -> Self {
        if user.is_some() {
            // The checkout may be out of that user's reach.
            let copy = Command::new("cp").arg(JUDGE).arg(self.home.path()).status();
            assert!(copy.expect("cp runs").success());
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
        // Written by a child: a descriptor of ours, copied by another test's fork, would keep it busy.
        let text = self.write(&format!("{path}.text"), format!("#!/bin/sh\n{body}\n"));
        assert!(
            Command::new("cp").arg(text).arg(self.path(path)).status().expect("cp runs").success()
        );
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
            let mut chown = Command::new("chown");
            assert!(
                chown
                    .args(["-R", &format!("{user}:{user}")])
                    .arg(self.home.path())
                    .status()
                    .expect("chown runs")
                    .success()
            );
            command.uid(user).gid(user);
        }
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command =
            self.program(self.user.map_or(JUDGE.into(), |_| self.home.path().join("judge")));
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

    /// Follows a page of the manual: writes each block marked `file=`, and runs each `sh` block.
    pub fn follow(&self, page: &str) -> String {
        let page = fs::read_to_string(in_repository(page)).expect("the page exists");
        let path = format!(
            "{}:{}",
            Path::new(JUDGE).parent().expect("a folder").display(),
            std::env::var("PATH").expect("PATH")
        );
        let mut printed = String::new();
        for (kind, body) in
            page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            if let Some((_, file)) = kind.split_once("file=") {
                self.write(file, body);
            } else if kind == "sh" {
                let ran = Ran::of(self.program("sh").args(["-ec", body]).env("PATH", &path));
                assert_eq!(ran.status, 0, "{body}{}{}", ran.stdout, ran.stderr);
                printed += &ran.stdout;
            }
        }
        printed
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

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        Self::from(command.output().expect("it starts"))
    }

    pub fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [stdout, stderr] =
            [stdout, stderr].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
        assert!(!stderr.contains("panicked at src/"), "{stderr}");
        Self { status: status.code().unwrap_or(-1), stdout, stderr }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("not JSON: {}\n{}", self.stdout, self.stderr))
    }

    /// Asserts exit status 2, nothing on stdout, and each phrase on stderr.
    #[track_caller]
    pub fn refused(&self, phrases: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        mentions(&self.stderr, phrases);
    }
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// One key of every item of a list, with spaces between.
pub fn column(list: &Value, key: &str) -> String {
    let cells =
        list.as_array().expect("a list").iter().map(|item| item[key].to_string().replace('"', ""));
    cells.collect::<Vec<_>>().join(" ")
}

/// Line breaks do not count, since messages are wrapped.
#[track_caller]
pub fn mentions(text: &str, phrases: &[&str]) {
    let flat = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(flat(text).contains(&flat(phrase)), "no `{phrase}` in:\n{text}");
    }
}

/// Asserts the verdict, and a phrase of the message that goes with it.
#[track_caller]
pub fn expect(report: &Value, verdict: &str, phrase: &str) {
    assert_eq!(report["verdict"], verdict, "{report:#}");
    let message = match verdict {
        "CE" => &report["compile"]["message"],
        "JE" => &report["message"],
        _ => {
            let mut tests = report["tests"].as_array().expect("a list").iter();
            &tests.find(|test| test["verdict"] == verdict).expect("a test decides")["message"]
        }
    };
    mentions(text(message), &[phrase]);
    assert_eq!(report["score"].is_null(), verdict == "JE", "{report:#}");
}

#[track_caller]
pub fn accepted(report: &Value) {
    expect(report, "AC", "");
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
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
