//! A built program, in a private folder, ready to run confined.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};

use rustix::process::Signal;
use tempfile::TempDir;

use super::compilers::Compilers;
use super::elf::Elf;
use super::installed::Environment;
use super::java::{MAIN_CLASS, main_class};
use super::language::PROGRAM_FOLDER;
use super::{Host, Language, Source};
use crate::sandbox::{
    self, Captured, Confinement, End, Job, Limit, Limits, Outcome, PrivateFolder, Role, Sandbox,
    WorkerPermit,
};
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::files;

/// The name of the built binary. A submission's own files never start with a dot.
pub const BINARY: &str = ".program";

pub struct Program {
    source: Source,
    folder: TempDir,
    command: Vec<OsString>,
    environment: Environment,
    readable: Vec<PathBuf>,
    confinement: Confinement,
}

/// One way to start a program: its arguments, its limits, and what it may reach.
pub struct Call<'a> {
    program: &'a Program,
    job: Job,
    /// Used in place of the program's own confinement, for a call that may reach more.
    wider: Option<Confinement>,
}

impl Program {
    pub(super) fn new(compilers: &Compilers, source: &Source, folder: TempDir) -> Result<Self> {
        let installed = compilers.installed(&source.language)?;
        let binary = folder.path().join(BINARY);
        let command = match &source.language.run[..] {
            [] => vec![binary.into()],
            run => command(run, installed.interpreter.as_ref(), source, &binary),
        };
        let readable = [installed.for_running(), vec![folder.path().into()]].concat();
        let confinement = compilers.host.confine(Role::Program, readable.clone(), Vec::new())?;
        let environment = installed.program_environment(&source.language);
        Ok(Self { source: source.clone(), folder, command, environment, readable, confinement })
    }

    pub fn language(&self) -> &Language {
        &self.source.language
    }

    pub fn call(&self, limits: Limits) -> Call<'_> {
        let with_sizes = |word| self.language().allowance.fill(word, limits);
        let job = Job {
            arguments: self.command.iter().map(with_sizes).collect(),
            environment: self.environment.clone(),
            folder: self.folder().into(),
            limits,
            private_folder: None,
            sees_itself: false,
        };
        Call { program: self, job, wider: None }
    }

    /// How many variables its language puts in its environment.
    pub fn variable_count(&self) -> usize {
        self.environment.len()
    }

    pub fn is_linked_statically(&self) -> bool {
        self.binary().is_some_and(|binary| !binary.has_loader())
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn binary(&self) -> Option<Elf> {
        Elf::read(&self.folder().join(BINARY))
    }
}

impl Call<'_> {
    pub fn arguments(mut self, more: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.job.arguments.extend(more.into_iter().map(Into::into));
        self
    }

    /// Lets the program read and write in one more folder.
    pub fn sharing(self, host: &Host, folder: &Path) -> Result<Self> {
        let wider =
            host.confine(Role::Program, self.program.readable.clone(), vec![folder.into()])?;
        Ok(Self { wider: Some(wider), ..self })
    }

    /// The same call, working in a [`RunFolder`](super::RunFolder) that has been filled.
    pub fn within(&self, host: &Host, folder: &Path) -> Result<Self> {
        let private_folder = Some(PrivateFolder::new(folder, self.job.limits));
        let job = Job { private_folder, ..self.job.clone() };
        Self { program: self.program, job, wider: None }.sharing(host, folder)
    }

    /// What the program was built from.
    pub fn source(&self) -> &Source {
        &self.program.source
    }

    pub(super) fn program_folder(&self) -> &Path {
        self.program.folder()
    }

    /// Adds settings to the environment, and lets the program read its own folder of `/proc`.
    /// A program built with checks needs both.
    pub fn introspecting(mut self, host: &Host, settings: &[(&str, &str)]) -> Result<Self> {
        let variables = settings.iter().map(|&(name, value)| (name.into(), value.into()));
        self.job.environment.extend(variables);
        self.job.sees_itself = true;
        let wider = host.confine(Role::Program, self.program.readable.clone(), Vec::new())?;
        Ok(Self { wider: Some(wider), ..self })
    }

    pub fn capture(&self, permit: &WorkerPermit, input: &Content) -> Result<Captured> {
        let run = permit.capture(&self.job, self.confinement(), input)?;
        Ok(Captured { outcome: self.explain_failure(run.outcome)?, ..run })
    }

    /// Like [`Self::capture`], but waits for a worker itself, and runs again with the other workers
    /// paused if the machine's load may have decided the outcome.
    pub fn capture_with_exclusive_retry(
        &self,
        sandbox: &Sandbox,
        input: &Content,
    ) -> Result<Captured> {
        sandbox.run_with_exclusive_retry(
            |permit| self.capture(permit, input),
            |run| run.outcome.in_doubt(self.job.limits),
        )
    }

    pub fn run(&self, permit: &WorkerPermit, streams: [&File; 3]) -> Result<Outcome> {
        self.explain_failure(permit.run(&self.job, self.confinement(), streams)?)
    }

    fn confinement(&self) -> &Confinement {
        self.wider.as_ref().unwrap_or(&self.program.confinement)
    }

    /// Recognises failures that are not the crash that they seem to be.
    fn explain_failure(&self, mut outcome: Outcome) -> Result<Outcome> {
        if outcome.end != End::SUCCESS && !self.program.folder().exists() {
            return Err(
                Error::judge("the judge's temporary folder was removed").remedy("run again")
            );
        }
        // The kernel kills a program whose global arrays cannot fit before it starts.
        let largest_segment = || self.program.binary()?.largest_segment();
        if outcome.end.is_signal(Signal::SEGV)
            && largest_segment() > Some(sandbox::machine_memory())
        {
            outcome.end = End::Exceeded(Limit::Allocation);
        }
        Ok(outcome)
    }
}

/// Fills in the placeholders of a command from `judge.toml`. Sources are named as the student named
/// them. `program`, if given, takes the place of the first word.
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
        "{sources}" => source.inputs().iter().map(|name| as_file(name).into()).collect(),
        "{binary}" => vec![binary.into()],
        word => {
            let mut word = word.replace("{binary}", &binary.to_string_lossy());
            word = word.replace(PROGRAM_FOLDER, &files::parent(binary).to_string_lossy());
            if word.contains(MAIN_CLASS) {
                word = word.replace(MAIN_CLASS, &main_class(source.main(), source.main_text()));
            }
            vec![word.replace("{main}", &as_file(&source.entry())).into()]
        }
    };
    let rest = words.iter().skip(usize::from(program.is_some())).flat_map(fill);
    program.map(OsString::from).into_iter().chain(rest).collect()
}
