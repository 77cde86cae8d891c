//! The peer that the judge is compared with: `oj test`, of online-judge-tools.

use std::fs;
use std::process::Stdio;

use crate::bench::{Bench, timed};

/// Starts `oj` without its update check, which would go to the network.
const START: &str = "import onlinejudge_command.update_checking as u; u.run = lambda: True
from onlinejudge_command.main import main; main()";

pub struct Oj {
    /// The interpreter that `oj` is installed for.
    python: String,
}

impl Oj {
    /// Says so if `oj` is not on `PATH`.
    pub fn find() -> Option<Self> {
        let python = interpreter();
        if python.is_none() {
            println!("  oj is not on PATH, so it was not measured");
        }
        python.map(|python| Self { python })
    }

    /// Seconds taken to test `program` on the folder that [`copy_tests`] gave.
    pub fn test(&self, bench: &Bench, program: &str, tests: &str) -> f64 {
        let mut command = bench.command(&self.python, "-c");
        command.args([START, "test", "-c", &format!("./{program}"), "-d", tests, "-f", "%s.%e"]);
        timed(command.stderr(Stdio::null()), 0)
    }
}

fn interpreter() -> Option<String> {
    let path = std::env::var_os("PATH")?;
    let mut folders = std::env::split_paths(&path);
    let script = folders.find_map(|folder| fs::read_to_string(folder.join("oj")).ok())?;
    let interpreter = script.lines().next()?.strip_prefix("#!")?;
    interpreter.contains("python").then(|| interpreter.into())
}

/// Copies a problem's tests under the names that `oj` looks for, and returns their folder.
pub fn copy_tests(bench: &Bench, id: &str) -> String {
    let tests = fs::read_dir(bench.path(&format!("problems/{id}/tests"))).expect("the tests");
    for test in tests.flatten() {
        let name = test.file_name().to_string_lossy().replace(".ans", ".out");
        bench.write(&format!("oj/{id}/{name}"), fs::read(test.path()).expect("a test"));
    }
    format!("oj/{id}")
}
