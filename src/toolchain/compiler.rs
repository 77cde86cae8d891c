//! One confined run of a compiler, in a folder that holds only the submission.

use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::installed::Family;
use super::program::{BINARY, command};
use super::{Builder, Source};
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::files;
use crate::sandbox::{Captured, End, Job, Limits, Role};

/// A submission's own files never start with a dot.
pub const TEMPORARY: &str = ".tmp";

/// A source laid out for its compiler.
pub struct Workbench<'a> {
    builder: &'a Builder,
    source: &'a Source,
    pub folder: TempDir,
    pub limits: Limits,
    /// Words for the end of the language's command.
    pub flags: Vec<OsString>,
    /// What the compiler may read beyond its own files.
    pub readable: Vec<PathBuf>,
}

impl<'a> Workbench<'a> {
    pub fn new(builder: &'a Builder, source: &'a Source) -> Result<Self> {
        let folder = builder.scratch.folder()?;
        for (name, text) in &source.files {
            files::write(&folder.path().join(name), text)?;
        }
        let temporary = folder.path().join(TEMPORARY);
        fs::create_dir(&temporary).writing(&temporary)?;
        Ok(Self {
            builder,
            source,
            folder,
            limits: builder.limits,
            flags: vec![],
            readable: vec![],
        })
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    pub fn run(&self) -> Result<Captured> {
        self.run_on(self.source)
    }

    /// On the same files, with another of them as the main one.
    pub fn run_on(&self, source: &Source) -> Result<Captured> {
        let (builder, language) = (self.builder, &self.source.language);
        let installed = builder.installed(language)?;
        let mut arguments =
            command(&language.compile, installed.compiler.as_ref(), source, Path::new(BINARY));
        if matches!(installed.family, Family::Gcc | Family::Clang) {
            let folders = self.source.header_folders().into_iter();
            arguments.extend(folders.map(|folder| format!("-idirafter./{folder}").into()));
        }
        arguments.extend(self.flags.iter().cloned());
        let temporary = self.root().join(TEMPORARY);
        let environment = [
            ("PATH", installed.search_path()),
            ("TMPDIR", temporary.into()),
            ("LC_ALL", "C".into()),
        ];
        let job = Job {
            arguments,
            environment: environment.map(|(name, value)| (name.into(), value)).into(),
            folder: self.root().into(),
            limits: self.limits,
            sees_itself: false,
        };
        let read = [installed.for_compiling(), self.readable.clone()].concat();
        let within = builder.confine(Role::Compiler, read, vec![self.root().into()])?;
        builder.sandbox.fairly(
            |turn| turn.capture(&job, &within, &Content::empty()),
            |run| run.outcome.end != End::SUCCESS && run.outcome.in_doubt(job.limits),
        )
    }

    /// After a successful run: leaves only what the program needs, and lists that.
    /// A native program needs only itself; any other may need all that is there.
    pub fn products(&self) -> Result<Vec<PathBuf>> {
        let language = &self.source.language;
        if language.uses("{binary}") {
            // The linker's own `chmod` is refused in the sandbox.
            fs::set_permissions(self.root().join(BINARY), fs::Permissions::from_mode(0o700))
                .map_err(|cause| {
                    Error::judge(format!("the {} compiler made no program: {cause}", language.name))
                        .remedy(format!("mend [languages.{}] in judge.toml", language.id))
                })?;
        }
        let native = language.run.is_empty();
        let needed = |name: &Path| {
            if native { name == Path::new(BINARY) } else { name != Path::new(TEMPORARY) }
        };
        let mut products = Vec::new();
        let mut waiting = vec![PathBuf::new()];
        while let Some(folder) = waiting.pop() {
            for entry in files::list(&self.root().join(&folder))? {
                let (name, path) = (folder.join(entry.file_name()), entry.path());
                match (needed(&name), entry.file_type().reading(&path)?.is_dir()) {
                    (true, true) => waiting.push(name),
                    (true, false) => products.push(name),
                    (false, true) => fs::remove_dir_all(&path).writing(&path)?,
                    (false, false) => fs::remove_file(&path).writing(&path)?,
                }
            }
        }
        Ok(products)
    }
}
