//! One confined run of a compiler, in a folder that holds only the submission.

use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use rustix::process::Signal;
use tempfile::TempDir;

use super::program::{BINARY, command};
use super::{Builder, Source, messages};
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::files;
use crate::sandbox::{Captured, End, Job, Limit, Role};

/// A submission's own files never start with a dot.
const TEMPORARY: &str = ".tmp";

pub struct Compiled {
    pub ok: bool,
    pub message: String,
    pub folder: TempDir,
    /// The files of the folder that the program needs.
    pub products: Vec<PathBuf>,
    /// Whether the result is worth keeping: a quieter machine would give the same.
    pub repeatable: bool,
}

pub fn compile(builder: &Builder, source: &Source) -> Result<Compiled> {
    let folder = builder.scratch.folder()?;
    let root = folder.path();
    for (name, text) in &source.files {
        files::write(&root.join(name), text)?;
    }
    let installed = builder.installed(&source.language)?;
    let Some(compiler) = &installed.compiler else {
        return Ok(Compiled {
            ok: true,
            message: String::new(),
            folder,
            products: vec![],
            repeatable: false,
        });
    };
    let arguments = command(&source.language.compile, Some(compiler), source, Path::new(BINARY));
    let run = run_compiler(builder, source, root, arguments)?;
    let end = run.outcome.end;
    let said = messages::tidy(&run, root).doing("read the compiler's messages")?;
    let ok = end == End::SUCCESS;
    if !ok {
        blame_machine(end, &said, root, compiler)?;
    }
    let binary = root.join(BINARY);
    if ok && source.language.uses("{binary}") {
        // The linker's own `chmod` is refused in the sandbox.
        fs::set_permissions(&binary, fs::Permissions::from_mode(0o700)).map_err(|cause| {
            Error::judge(format!("{} made no program: {cause}", compiler.display()))
                .remedy(format!("mend [languages.{}] in judge.toml", source.language.id))
        })?;
    }
    let products = if ok { keep_products(source, root)? } else { Vec::new() };
    let message = if ok { said } else { messages::name_limit(end, said, builder.limits) };
    let repeatable = ok || !matches!(end, End::Exceeded(Limit::Time | Limit::Idle));
    Ok(Compiled { ok, message, folder, products, repeatable })
}

fn run_compiler(
    builder: &Builder,
    source: &Source,
    root: &Path,
    arguments: Vec<OsString>,
) -> Result<Captured> {
    let installed = builder.installed(&source.language)?;
    let temporary = root.join(TEMPORARY);
    fs::create_dir_all(&temporary).writing(&temporary)?;
    let environment =
        [("PATH", installed.search_path()), ("TMPDIR", temporary.into()), ("LC_ALL", "C".into())];
    let job = Job {
        arguments,
        environment: environment.map(|(name, value)| (name.into(), value)).into(),
        folder: root.into(),
        limits: builder.limits,
    };
    let within = builder.confine(Role::Compiler, installed.for_compiling(), vec![root.into()])?;
    builder.sandbox.fairly(
        |turn| turn.capture(&job, &within, &Content::from(Vec::new())),
        |run| run.outcome.end != End::SUCCESS && run.outcome.in_doubt(job.limits),
    )
}

/// Fails if the build failed for a reason that is not in the source.
fn blame_machine(end: End, said: &str, root: &Path, compiler: &Path) -> Result<()> {
    let cause = if end == End::Exceeded(Limit::Starved) {
        "the machine is too busy to run it"
    } else if end.is_signal(Signal::KILL) {
        "something outside the judge killed it"
    } else if let Some(cause) = messages::machine_fault(said) {
        cause
    } else if !root.exists() {
        "its temporary folder was removed"
    } else {
        return Ok(());
    };
    Err(Error::judge(format!("{} could not finish: {cause}", compiler.display()))
        .remedy("mend that and run again"))
}

/// A native program needs only itself; any other may need all that is there.
fn keep_products(source: &Source, root: &Path) -> Result<Vec<PathBuf>> {
    let mut products = Vec::new();
    let mut waiting = vec![PathBuf::new()];
    while let Some(folder) = waiting.pop() {
        for entry in files::list(&root.join(&folder))? {
            let (name, path) = (folder.join(entry.file_name()), entry.path());
            let native = source.language.run.is_empty();
            let needed =
                if native { name == Path::new(BINARY) } else { name != Path::new(TEMPORARY) };
            match (needed, entry.file_type().reading(&path)?.is_dir()) {
                (true, true) => waiting.push(name),
                (true, false) => products.push(name),
                (false, true) => fs::remove_dir_all(&path).writing(&path)?,
                (false, false) => fs::remove_file(&path).writing(&path)?,
            }
        }
    }
    Ok(products)
}
