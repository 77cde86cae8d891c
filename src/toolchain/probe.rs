//! Asks an installed tool about itself. Answers are cached, so a warm run starts no tool.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

use super::{Language, wrapper};
use crate::cache::{Cache, Digest};
use crate::sandbox::Capture;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files::Stamp;
use crate::support::text;

const TIMEOUT: Duration = Duration::from_secs(30);

/// Runs a language's own tools outside the sandbox, never on anything of a student's.
#[derive(Clone, Copy)]
pub struct Prober<'a> {
    pub cache: &'a Cache,
    pub language: &'a Language,
    /// Whether to ask again, whatever the cache holds.
    pub fresh: bool,
}

impl Prober<'_> {
    /// The first line that the command prints. An answer that is not valid is an error, and one
    /// from the cache that is no longer valid is asked for again.
    pub fn ask(
        self,
        program: &Path,
        arguments: &[String],
        is_valid: impl Fn(&str) -> bool,
    ) -> Result<String> {
        let stamps: Vec<_> = wrapper::with_targets(program).iter().map(Stamp::of).collect();
        let question = (program, arguments, &self.language.env);
        let key = Digest::key("probe", (question, stamps, rustup_selection()));
        let remembered = self.cache.load::<String>(key);
        if let Some(answer) = remembered.clone().filter(|answer| !self.fresh && is_valid(answer)) {
            return Ok(answer);
        }
        let answer = run(self.language, program, arguments, &is_valid)?;
        if remembered.as_ref() != Some(&answer) {
            self.cache.save(key, &answer);
        }
        Ok(answer)
    }
}

/// The settings by which rustup picks the real tool behind its `rustc`.
fn rustup_selection() -> impl std::hash::Hash {
    let named = std::env::var_os("RUSTUP_HOME").map(PathBuf::from);
    let home = named.or_else(|| Some(dirs::home_dir()?.join(".rustup")));
    let settings = home.and_then(|home| Stamp::of(home.join("settings.toml")));
    (std::env::var_os("RUSTUP_TOOLCHAIN"), settings)
}

fn run(
    language: &Language,
    program: &Path,
    arguments: &[String],
    is_valid: impl Fn(&str) -> bool,
) -> Result<String> {
    let shown = format!("`{} {}`", program.display(), arguments.join(" "));
    let (stdout, stderr) = (Capture::new()?, Capture::new()?);
    let wait = || {
        let mut child = Command::new(program)
            .args(arguments)
            // In a student's folder, a file such as `rust-toolchain` could choose the toolchain.
            .current_dir("/")
            .env("LC_ALL", "C")
            .envs(language.fixed_env())
            .stdin(Stdio::null())
            .stdout(stdout.file().try_clone()?)
            .stderr(stderr.file().try_clone()?)
            .spawn()?;
        if child.wait_timeout(TIMEOUT)?.is_none() {
            child.kill()?;
            child.wait()?;
            return Err(io::ErrorKind::TimedOut.into());
        }
        io::Result::Ok(())
    };
    wait().doing(format_args!("run {shown}"))?;
    let first_line = |stream: Capture| -> Result<String> {
        let start = stream.finish()?.slice(0, 4096).doing(format_args!("read from {shown}"))?;
        Ok(text::decode(&start).lines().next().unwrap_or_default().trim().to_string())
    };
    match first_line(stdout)? {
        answer if is_valid(&answer) => Ok(answer),
        answer => Err(Error::judge(format!("{shown} failed: {answer}{}", first_line(stderr)?))),
    }
}
