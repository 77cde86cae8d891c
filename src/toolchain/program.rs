//! A built program, in a private folder, ready to run confined.

use std::ffi::OsString;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use rustix::process::Signal;
use tempfile::TempDir;

use super::{Builder, Source};
use crate::content::Content;
use crate::error::{Error, Result};
use crate::sandbox::{
    self, Captured, Confinement, End, Job, Limit, Limits, Outcome, Role, Sandbox, Turn,
};
use crate::units::Size;

/// A submission's own files never start with a dot.
pub const BINARY: &str = ".program";

pub struct Program {
    folder: TempDir,
    command: Vec<OsString>,
    readable: Vec<PathBuf>,
    confinement: Confinement,
}

/// One way to start a program: its arguments, its limits, and what it may reach.
pub struct Call<'a> {
    program: &'a Program,
    job: Job,
    wider: Option<Confinement>,
}

impl Program {
    pub(super) fn new(builder: &Builder, source: &Source, folder: TempDir) -> Result<Self> {
        let installed = builder.installed(&source.language)?;
        let binary = folder.path().join(BINARY);
        let command = match &source.language.run[..] {
            [] => vec![binary.into()],
            run => command(run, installed.interpreter.as_ref(), source, &binary),
        };
        let readable = [installed.for_running(), vec![folder.path().into()]].concat();
        let confinement = builder.confine(Role::Program, readable.clone(), Vec::new())?;
        Ok(Self { folder, command, readable, confinement })
    }

    pub fn call(&self, limits: Limits) -> Call<'_> {
        let (arguments, folder) = (self.command.clone(), self.folder.path().into());
        Call {
            program: self,
            job: Job { arguments, environment: Vec::new(), folder, limits, sees_itself: false },
            wider: None,
        }
    }
}

impl Call<'_> {
    pub fn arguments(mut self, more: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.job.arguments.extend(more.into_iter().map(Into::into));
        self
    }

    /// Lets it read and write in one more folder.
    pub fn sharing(self, builder: &Builder, folder: &Path) -> Result<Self> {
        let wider =
            builder.confine(Role::Program, self.program.readable.clone(), vec![folder.into()])?;
        Ok(Self { wider: Some(wider), ..self })
    }

    /// For a program built with checks, which take their settings from the environment and inspect the process.
    pub fn introspecting(mut self, builder: &Builder, settings: &[(&str, &str)]) -> Result<Self> {
        self.job
            .environment
            .extend(settings.iter().map(|&(name, value)| (name.into(), value.into())));
        self.job.sees_itself = true;
        Ok(Self {
            wider: Some(builder.confine(
                Role::Program,
                self.program.readable.clone(),
                Vec::new(),
            )?),
            ..self
        })
    }

    pub fn capture(&self, turn: &Turn, input: &Content) -> Result<Captured> {
        let run = turn.capture(&self.job, self.confinement(), input)?;
        Ok(Captured { outcome: self.explained(run.outcome)?, ..run })
    }

    /// Like [`Self::capture`], on a turn of its own, and again alone if the time is in doubt.
    pub fn capture_fairly(&self, sandbox: &Sandbox, input: &Content) -> Result<Captured> {
        sandbox
            .fairly(|turn| self.capture(turn, input), |run| run.outcome.in_doubt(self.job.limits))
    }

    pub fn run(&self, turn: &Turn, streams: [&File; 3]) -> Result<Outcome> {
        self.explained(turn.run(&self.job, self.confinement(), streams)?)
    }

    fn confinement(&self) -> &Confinement {
        self.wider.as_ref().unwrap_or(&self.program.confinement)
    }

    fn explained(&self, mut outcome: Outcome) -> Result<Outcome> {
        let folder = self.program.folder.path();
        if outcome.end != End::SUCCESS && !folder.exists() {
            return Err(
                Error::judge("the judge's temporary folder was removed").remedy("run again")
            );
        }
        // The kernel kills a program whose global arrays cannot fit before it starts.
        if outcome.end.is_signal(Signal::SEGV)
            && largest_segment(&folder.join(BINARY)) > Some(sandbox::machine_memory())
        {
            outcome.end = End::Exceeded(Limit::Allocation);
        }
        Ok(outcome)
    }
}

/// Fills in a command from `judge.toml`. Sources are named as the student named them.
pub fn command(
    words: &[String],
    program: Option<&PathBuf>,
    source: &Source,
    binary: &Path,
) -> Vec<OsString> {
    // A name must not pass for an option or a file of options.
    let as_file =
        |name: &str| format!("{}{name}", if name.starts_with(['-', '@', '+']) { "./" } else { "" });
    let fill = |word: &String| match word.as_str() {
        "{sources}" => source.units().into_iter().map(|name| as_file(name).into()).collect(),
        "{binary}" => vec![binary.into()],
        word => {
            let word = word.replace("{binary}", &binary.to_string_lossy());
            vec![word.replace("{main}", &as_file(&source.main)).into()]
        }
    };
    let rest = words.iter().skip(usize::from(program.is_some())).flat_map(fill);
    program.map(OsString::from).into_iter().chain(rest).collect()
}

/// The largest `p_memsz` among the program headers of a 64-bit ELF file.
fn largest_segment(binary: &Path) -> Option<Size> {
    let file = File::open(binary).ok()?;
    let number = |offset: u64, bytes: usize| {
        let mut value = [0; 8];
        file.read_exact_at(&mut value[..bytes], offset).ok().map(|()| u64::from_le_bytes(value))
    };
    number(0, 5).filter(|&magic| magic == u64::from_le_bytes(*b"\x7fELF\x02\0\0\0"))?;
    let (table, each, count) = (number(32, 8)?, number(54, 2)?, number(56, 2)?);
    (0..count).filter_map(|index| number(table.checked_add(index * each + 40)?, 8)).max().map(Size)
}
