//! What only a long-lived engine shows. These use real compilers and the real sandbox.

use std::fs;
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use super::*;
use crate::support::files;
use crate::support::units::Size;

const FIVE: &str = "int puts(const char *); int main(void) { puts(\"5\"); }";
const ENDLESS: &str = "int main(void) { for (;;) {} }";

/// A workspace with the problem `five`, whose one test has the answer 5.
struct Course {
    home: TempDir,
    engine: Engine,
}

impl Course {
    fn new(confined: bool) -> Self {
        let home = tempfile::tempdir().expect("the test's own files");
        let write = |path: &str, text: &str| {
            files::write(&home.path().join(path), text).expect("the test's own files")
        };
        write("work/judge.toml", "");
        write("work/problems/five/problem.toml", "title = 'Five'\nlimits.time = '60s'");
        write("work/problems/five/tests/1.in", "");
        write("work/problems/five/tests/1.ans", "5");
        let options = EngineOptions {
            sandbox: Sandbox::new(confined, 1),
            cache: Cache::new(Some(home.path().join("cache")), Size::mib(64)),
            fresh: false,
            secrets: Vec::new(),
        };
        let workspace =
            Workspace::open(Some(home.path().join("work"))).expect("the test's own files");
        Self { engine: Engine::new(&workspace, options), home }
    }

    fn write(&self, path: &str, text: &str) {
        files::write(&self.home.path().join("work").join(path), text)
            .expect("the test's own files");
    }

    fn judge(&self, text: &str, request: &Request) -> Result<FullReport> {
        let problem = self.engine.load("five")?;
        let languages = problem.suite().builder.languages();
        let source = Source::of_file("a.c", "a.c".into(), text.into(), languages)?;
        self.engine.judge(&problem, &source, request)
    }

    fn verdict(&self, text: &str) -> Verdict {
        self.judge(text, &Request::new(Urgency::Batch)).expect("a report").verdict
    }

    fn scratch(&self) -> PathBuf {
        self.engine.host().scratch.root().expect("the test's own files").into()
    }

    /// How many submissions are running, as opposed to being compiled.
    fn running_programs(&self) -> usize {
        let processes = fs::read_dir("/proc").expect("the test's own files").flatten();
        let binaries =
            processes.filter_map(|process| fs::read_link(process.path().join("exe")).ok());
        binaries.filter(|binary| binary.starts_with(self.scratch())).count()
    }
}

fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let holds_in_time = (0..6000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        holds()
    });
    assert!(holds_in_time, "gave up waiting until {what}");
}

#[test]
fn a_change_to_a_test_a_program_or_the_settings_is_seen() {
    let course = Course::new(true);
    assert_eq!(course.verdict(FIVE), Verdict::Accepted);
    course.write("problems/five/tests/1.ans", "66");
    assert_eq!(course.verdict(FIVE), Verdict::WrongAnswer);

    fs::remove_file(course.home.path().join("work/problems/five/tests/1.ans")).unwrap();
    course.write("reference/five.c", "#include \"answer.h\"\nint main() { puts(ANSWER); }");
    course.write("reference/answer.h", "#include <stdio.h>\n#define ANSWER \"5\"");
    assert_eq!(course.verdict(FIVE), Verdict::Accepted);
    course.write("reference/answer.h", "#include <stdio.h>\n#define ANSWER \"77\"");
    assert_eq!(course.verdict(FIVE), Verdict::WrongAnswer);

    course.write("judge.toml", "languages.c.compile = ['no-such-tool', '{sources}', '{binary}']");
    assert_eq!(course.verdict(FIVE), Verdict::JudgeError);
    course.write("problems/five/problem.toml", "title =");
    assert!(course.engine.load("five").is_err());
}

#[test]
fn a_failure_that_passes_is_not_remembered() {
    let course = Course::new(true);
    let compiler = course.home.path().join("bin/cc");
    let command = format!("[{compiler:?}, '{{sources}}', '-o', '{{binary}}']");
    course.write("judge.toml", &format!("languages.c.compile = {command}"));
    assert_eq!(course.verdict(FIVE), Verdict::JudgeError);

    let path = std::env::var_os("PATH").unwrap();
    let gcc =
        std::env::split_paths(&path).map(|folder| folder.join("gcc")).find(|gcc| gcc.exists());
    fs::create_dir(files::parent(&compiler)).unwrap();
    std::os::unix::fs::symlink(gcc.unwrap(), compiler).unwrap();
    wait_until("the new compiler is found", || course.verdict(FIVE) == Verdict::Accepted);
}

#[test]
fn cancelling_kills_the_program_and_frees_its_worker() {
    for confined in [true, false] {
        let course = Course::new(confined);
        assert_eq!(course.verdict(FIVE), Verdict::Accepted);
        let request = Request::new(Urgency::Interactive);
        thread::scope(|scope| {
            let endless = scope.spawn(|| course.judge(ENDLESS, &request));
            wait_until("it runs", || course.running_programs() == 1);
            request.cancel.cancel();
            assert_eq!(endless.join().unwrap().unwrap_err().message, "the work was cancelled");
        });
        assert_eq!(course.running_programs(), 0);
        assert_eq!(course.verdict(&format!("{FIVE} // new")), Verdict::Accepted);
    }
}

#[test]
fn someone_who_is_waiting_overtakes_a_batch() {
    let course = &Course::new(true);
    let (sender, events) = mpsc::channel();
    thread::scope(|scope| {
        let only_worker = course.engine.host().sandbox.permit();
        let urgencies = [Urgency::Batch, Urgency::Batch, Urgency::Batch, Urgency::Interactive];
        for (number, urgency) in urgencies.into_iter().enumerate() {
            let sender = sender.clone();
            scope.spawn(move || {
                let problem = course.engine.load("five").unwrap();
                let problem = problem.for_work(urgency.of_verdict(), &Default::default());
                let _permit = problem.suite().host.sandbox.permit();
                sender.send(number).unwrap();
            });
            wait_until("it is queued", || course.engine.host().sandbox.waiting() == number + 1);
        }
        drop(only_worker);
    });
    assert_eq!(events.try_iter().collect::<Vec<_>>(), [3, 0, 1, 2]);
}

#[test]
fn scratch_space_is_given_back_when_a_problem_is_replaced() {
    let course = Course::new(true);
    let folders = || {
        fs::read_dir(course.scratch()).unwrap().flatten().filter(|one| one.path().is_dir()).count()
    };
    // A large test with Windows line ends is converted into a scratch file.
    for lines in [5000, 5001, 5002] {
        course.write("problems/five/tests/1.in", &"a\r\n".repeat(lines));
        assert_eq!(course.verdict(FIVE), Verdict::Accepted);
        assert_eq!(folders(), 1);
    }
}

#[test]
fn everyone_on_one_version_gets_the_same_test_even_if_the_first_result_was_cached() {
    let course = Course::new(true);
    assert_eq!(course.verdict(FIVE), Verdict::Accepted);
    let workspace = Workspace::open(Some(course.home.path().join("work"))).unwrap();
    let problem = course.engine.prepare(workspace.problem("five").unwrap());
    let verdict = |text: &str| {
        let languages = &workspace.settings.languages;
        let source = Source::of_file("a.c", "a.c".into(), text.into(), languages).unwrap();
        course.engine.judge(&problem, &source, &Request::new(Urgency::Batch)).unwrap().verdict
    };
    assert_eq!(verdict(FIVE), Verdict::Accepted);
    course.write("problems/five/tests/1.ans", "66");
    assert_eq!(verdict(&format!("{FIVE} // another")), Verdict::JudgeError);
}
