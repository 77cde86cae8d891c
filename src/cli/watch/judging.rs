//! One judging of a saved file, by `judge test` in a process of its own, so that
//! the next save or a key can end it at once. The verdict comes first, and a
//! second run then looks into a failure.

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::cli::run_options::RunOptions;
use crate::judging::Report;
use crate::problem::{ProblemId, Verdict};
use crate::sandbox::{self, Capture};
use crate::support::error::{IoContext, Result};
use crate::support::text;

pub struct Judging {
    words: Vec<std::ffi::OsString>,
    file: String,
    running: Option<(Running, Capture, Capture)>,
    is_quick: bool,
    /// Its temporary folder, which a killed judge could not remove itself.
    scratch: TempDir,
}

struct Running(Child);

impl Judging {
    pub fn start(options: &RunOptions, id: &ProblemId, path: PathBuf) -> Result<Self> {
        let file = text::one_line(path.display().to_string());
        let words = options
            .flags()
            .into_iter()
            .chain(["--".into(), id.to_string()])
            .map(Into::into)
            .chain([path.into()]);
        let scratch = tempfile::tempdir().doing("make a temporary folder")?;
        let mut judging =
            Self { words: words.collect(), file, running: None, is_quick: true, scratch };
        judging.spawn().map(|()| judging)
    }

    pub fn status(&self) -> String {
        if self.is_quick {
            format!("judging {}…", self.file)
        } else {
            "looking for the cause…".into()
        }
    }

    pub fn is_done(&self) -> bool {
        self.running.is_none()
    }

    /// A new report, or what the judge said instead of one.
    pub fn poll(&mut self) -> Result<Option<Result<Report, String>>> {
        let has_ended = |(child, ..): &mut (Running, _, _)| !matches!(child.0.try_wait(), Ok(None));
        let Some((_, stdout, stderr)) = self.running.take_if(has_ended) else { return Ok(None) };
        let read = |stream: Capture| stream.finish()?.to_vec().doing("read from the judge");
        let Ok(report) = serde_json::from_slice::<Report>(&read(stdout)?) else {
            return Ok(Some(Err(text::visible(read(stderr)?))));
        };
        if self.is_quick
            && matches!(
                report.verdict,
                Verdict::WrongAnswer | Verdict::RuntimeError | Verdict::TimeLimit
            )
        {
            self.is_quick = false;
            self.spawn()?;
        }
        Ok(Some(Ok(report)))
    }

    fn spawn(&mut self) -> Result<()> {
        let (stdout, stderr) = (Capture::new()?, Capture::new()?);
        let mut command = Command::new(sandbox::own_binary()?);
        command.args(["test", "--json"]).args(self.is_quick.then_some("--quick")).args(&self.words);
        command.env("TMPDIR", self.scratch.path()).env("NO_COLOR", "1").stdin(Stdio::null());
        let mut start = || {
            command.stdout(stdout.file().try_clone()?).stderr(stderr.file().try_clone()?).spawn()
        };
        self.running = Some((Running(start().doing("start the judge")?), stdout, stderr));
        Ok(())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
