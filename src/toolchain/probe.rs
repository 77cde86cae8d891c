//! Asks an installed tool about itself. Answers are cached, so a warm run starts no tool.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

use crate::cache::{Cache, Digest};
use crate::error::{Doing, Error, Result};
use crate::files::Stamp;
use crate::sandbox::Capture;
use crate::text;

const PATIENCE: Duration = Duration::from_secs(30);

/// The first line that the command prints. `holds` says whether a remembered answer is still good.
pub fn ask(
    cache: &Cache,
    program: &Path,
    arguments: &[String],
    holds: impl Fn(&str) -> bool,
) -> Result<String> {
    let key = Digest::key("probe", (program, Stamp::of(program), arguments, selection()));
    if let Some(answer) = cache.load::<String>(key).filter(|answer| holds(answer)) {
        return Ok(answer);
    }
    let answer = run(program, arguments, &holds)?;
    cache.save(key, &answer);
    Ok(answer)
}

/// What version managers go by when they pick the real tool behind their wrapper.
fn selection() -> impl std::hash::Hash {
    let settings = |variable, usual, file| {
        let root = std::env::var_os(variable).map(PathBuf::from);
        Stamp::of(root.or_else(|| Some(dirs::home_dir()?.join(usual)))?.join(file))
    };
    (
        ["RUSTUP_TOOLCHAIN", "PYENV_VERSION"].map(std::env::var_os),
        settings("RUSTUP_HOME", ".rustup", "settings.toml"),
        settings("PYENV_ROOT", ".pyenv", "version"),
    )
}

fn run(program: &Path, arguments: &[String], holds: impl Fn(&str) -> bool) -> Result<String> {
    let shown = format!("`{} {}`", program.display(), arguments.join(" "));
    let (stdout, stderr) = (Capture::new()?, Capture::new()?);
    let wait = || {
        let mut child = Command::new(program)
            .args(arguments)
            // Not in a student's folder, where a file could choose the toolchain.
            .current_dir("/")
            .env("LC_ALL", "C")
            .stdin(Stdio::null())
            .stdout(stdout.file().try_clone()?)
            .stderr(stderr.file().try_clone()?)
            .spawn()?;
        if child.wait_timeout(PATIENCE)?.is_none() {
            child.kill()?;
            child.wait()?;
            return Err(io::ErrorKind::TimedOut.into());
        }
        io::Result::Ok(())
    };
    wait().doing(format_args!("run {shown}"))?;
    let first_line = |stream: Capture| {
        let start = stream.finish()?.slice(0, 4096).doing(format_args!("read from {shown}"))?;
        Ok(text::decode(&start).lines().next().unwrap_or_default().trim().to_string())
    };
    match first_line(stdout)? {
        answer if holds(&answer) => Ok(answer),
        answer => Err(Error::judge(format!("{shown} failed: {answer}{}", first_line(stderr)?))),
    }
}
