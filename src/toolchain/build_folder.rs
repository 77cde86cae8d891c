//! One confined run of a compiler, in a folder that holds only the submission.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use rustix::process::Signal;
use tempfile::TempDir;

use super::compilers::Compilers;
use super::installed::Family;
use super::program::{BINARY, command};
use super::{Language, Source, fault, java, python};
use crate::sandbox::{Captured, End, Job, Limit, Limits, Role, WorkerPermit};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::text::Syntax;

/// The folder for the compiler's temporary files. A submission's own files never start with a dot.
pub const TEMPORARY: &str = ".tmp";

/// The folder for the shared libraries that a native program brings along.
pub const OWN_LIBRARIES: &str = ".libraries";

/// The longest path of a built file within the folder, in bytes. With the folder's own path before
/// it, it must stay within the system's limit.
const LONGEST_PATH: usize = 2048;

/// A source laid out for its compiler.
pub struct BuildFolder<'a> {
    compilers: &'a Compilers,
    source: &'a Source,
    pub folder: TempDir,
    pub limits: Limits,
    /// Arguments to add at the end of the language's command.
    pub flags: Vec<OsString>,
    /// What the compiler may read beyond its own files.
    pub readable: Vec<PathBuf>,
    /// Whether another way will be tried if this build fails. If so, the machine is not examined
    /// when the compiler blames it.
    pub tentative: bool,
}

impl<'a> BuildFolder<'a> {
    pub fn new(compilers: &'a Compilers, source: &'a Source) -> Result<Self> {
        let folder = compilers.host.scratch.folder()?;
        for (name, text) in source.files() {
            files::write(&folder.path().join(name), &*as_compiled(&source.language, name, text))?;
        }
        let temporary = folder.path().join(TEMPORARY);
        fs::create_dir(&temporary).writing(&temporary)?;
        for (name, bytes) in source.grader_files() {
            files::write(&folder.path().join(name), bytes)?;
        }
        Ok(Self {
            compilers,
            source,
            folder,
            limits: compilers.limits,
            flags: vec![],
            readable: vec![],
            tentative: false,
        })
    }

    pub fn has_grader(&self) -> bool {
        self.source.grader().is_some()
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    /// Where the compiler writes what it makes.
    pub fn binary(&self) -> PathBuf {
        self.root().join(BINARY)
    }

    /// Runs the compiler.
    pub fn run(&self) -> Result<Captured> {
        self.run_on(self.source)
    }

    /// Runs the compiler on `source`, which has the same files but may start from another of them.
    pub fn run_on(&self, source: &Source) -> Result<Captured> {
        let compilers = self.compilers;
        let language = &self.source.language;
        let installed = compilers.installed(language)?;
        let mut arguments =
            command(&language.compile, installed.compiler.as_ref(), source, Path::new(BINARY));
        if matches!(installed.family, Family::Gcc | Family::Clang) {
            // A grader's headers are found at the top.
            let top = self.has_grader().then_some("");
            let folders = top.into_iter().chain(self.source.header_folders());
            arguments.extend(folders.map(|folder| format!("-idirafter./{folder}").into()));
        }
        arguments.extend(self.flags.iter().cloned());
        let temporary = self.root().join(TEMPORARY);
        let job = Job {
            arguments,
            environment: installed.compiler_environment(language, &temporary),
            folder: self.root().into(),
            limits: self.limits,
            private_folder: None,
            sees_itself: false,
        };
        let read = [installed.for_compiling(), self.readable.clone()].concat();
        let confinement = compilers.host.confine(Role::Compiler, read, vec![self.root().into()])?;
        // A second attempt has the machine to itself, so only then is the machine examined.
        let mut is_second_attempt = false;
        let attempt = |permit: &WorkerPermit| {
            let baseline = is_second_attempt.then(fault::Baseline::now);
            is_second_attempt = true;
            let mut run = permit.capture(&job, &confinement, &Content::empty())?;
            // An idle compiler may have waited for a network disk. Pausing the other workers would
            // not help with that, so it is simply run again.
            if run.outcome.end == End::Exceeded(Limit::Idle) {
                run = permit.capture(&job, &confinement, &Content::empty())?;
            }
            match baseline.and_then(|baseline| baseline.fault_in(&run, self.root(), self.limits)) {
                Some(cause) => Err(self.machine_error(&cause)),
                None => Ok(run),
            }
        };
        compilers.host.sandbox.run_with_exclusive_retry(attempt, |run| self.might_pass_alone(run))
    }

    /// Whether a failure may be due to the other workers, so that it is worth a run without them.
    fn might_pass_alone(&self, run: &Captured) -> bool {
        match run.outcome.end {
            End::Exceeded(Limit::Time) => run.outcome.cpu < self.limits.cutoff(),
            End::Exceeded(Limit::Starved) => true,
            end => end.is_signal(Signal::KILL) || (!self.tentative && fault::is_suspected(run)),
        }
    }

    pub fn machine_error(&self, cause: &str) -> Error {
        let name = &self.source.language.name;
        Error::judge(format!("the {name} compiler could not finish: {cause}"))
            .remedy("mend that and run again")
    }

    /// After a successful run, removes the files that the program does not need and lists the rest.
    /// A native program needs only itself and its libraries; any other may need all that is there.
    ///
    /// `None` if there is no program, which a source can bring about.
    pub fn products(&self) -> Result<Option<Vec<PathBuf>>> {
        let language = &self.source.language;
        let binary = self.binary();
        if language.uses("{binary}") {
            if !binary.exists() {
                return Ok(None);
            }
            // The linker's own `chmod` is refused in the sandbox.
            fs::set_permissions(&binary, fs::Permissions::from_mode(0o700)).writing(&binary)?;
        }
        let is_native = language.run.is_empty();
        let is_needed = |name: &Path| {
            if is_native {
                name == Path::new(BINARY) || name.starts_with(OWN_LIBRARIES)
            } else {
                name != Path::new(TEMPORARY)
            }
        };
        let mut products = Vec::new();
        let mut unlisted = vec![PathBuf::new()];
        while let Some(folder) = unlisted.pop() {
            for entry in files::list(&self.root().join(&folder))? {
                let name = folder.join(entry.file_name());
                let path = entry.path();
                if name.as_os_str().len() > LONGEST_PATH {
                    return Ok(None);
                }
                match (is_needed(&name), entry.file_type().reading(&path)?.is_dir()) {
                    (true, true) => unlisted.push(name),
                    (true, false) => products.push(name),
                    (false, true) => fs::remove_dir_all(&path).writing(&path)?,
                    (false, false) => fs::remove_file(&path).writing(&path)?,
                }
            }
        }
        Ok(Some(products))
    }
}

/// A file's text as the compiler gets it. Every line keeps its number.
fn as_compiled<'a>(language: &Language, name: &str, text: &'a str) -> Cow<'a, str> {
    if language.uses(java::MAIN_CLASS) {
        java::fit_to_file_name(name, text).into()
    } else if language.is_preset && language.syntax() == Syntax::Python {
        python::declared_as_utf8(text).into()
    } else {
        text.into()
    }
}
