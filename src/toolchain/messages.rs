//! Makes a compiler's output fit to show, and names the limit that a build hit.

use std::io;
use std::path::Path;

use super::first_error;
use crate::sandbox::{Captured, End, Limit, Limits};
use crate::support::text;
use crate::support::units::show_time;

const KEPT_BYTES: usize = 16 * 1024;
const SEARCHED_BYTES: usize = 512 * 1024;
const KEPT_LINES: usize = 80;
const KEPT_COLUMNS: usize = 400;

const FILE_ACCESS_LIMIT: &str = "the compiler hit its file access limit: \
    it may read only the submission and its own toolchain";

/// The beginning of a compiler's output, escaped, with no trace of the build's folder `root`. It
/// has the first error, however much comes before that.
pub fn tidy(run: &Captured, root: &Path) -> io::Result<String> {
    let mut said = text::shorten(&start(run, root, KEPT_BYTES)?, KEPT_LINES, KEPT_COLUMNS);
    let is_longer = run.stdout.len().max(run.stderr.len()) > KEPT_BYTES as u64;
    if is_longer && !said.ends_with("…\n") {
        said += "…\n";
    }
    if said.ends_with("…\n") && first_error(&said).is_none() {
        said.extend(first_error(&whole(run, root)?).map(|error| format!("\n{}", error.excerpt)));
    }
    Ok(said)
}

/// Like [`tidy`], with as much as is worth searching.
pub fn whole(run: &Captured, root: &Path) -> io::Result<String> {
    start(run, root, SEARCHED_BYTES)
}

fn start(run: &Captured, root: &Path, bytes: usize) -> io::Result<String> {
    let start = [run.stdout.slice(0, bytes)?, run.stderr.slice(0, bytes)?].concat();
    let prefix = format!("{}/", root.display());
    let relative = text::visible(&start).replace(&prefix, "");
    let mut parts = relative.split(".tmp/");
    let mut said = parts.next().unwrap_or_default().to_string();
    for part in parts {
        // Temporary files have random names, which would make equal builds look different.
        said += "(object file)";
        said += part.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._-/".contains(c));
    }
    Ok(said)
}

/// How the message of a build that took too long starts.
pub const COMPILER_TIMED_OUT: &str = "the compiler hit its time limit";

/// Puts the limit that a failed build hit, if any, before what the compiler said.
pub fn name_limit(end: End, said: String, limits: Limits) -> String {
    match limit_that_was_hit(end, &said, limits) {
        Some(limit) => format!("{limit}\n{said}"),
        None => said,
    }
}

/// The line that [`name_limit`] put before a message.
pub fn limit_named_in(message: &str) -> Option<&str> {
    let is_ours =
        |line: &&str| line.starts_with("the compiler ") || line.starts_with("the global ");
    message.lines().next().filter(is_ours)
}

fn limit_that_was_hit(end: End, said: &str, limits: Limits) -> Option<String> {
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| said.contains(phrase));
    let lacked_memory = matches!(end, End::Exceeded(Limit::Memory | Limit::Allocation))
        || says(&["out of memory allocating", "virtual memory exhausted"]);
    let wrote_too_much = end == End::Exceeded(Limit::Output)
        || says(&["File size limit exceeded", "File too large", "SIGXFSZ"]);
    Some(match end {
        End::Exceeded(Limit::Idle) => {
            "the compiler waited for something that never came, such as an included pipe".into()
        }
        End::Exceeded(Limit::Time | Limit::Starved) => {
            format!("{COMPILER_TIMED_OUT} of {}", show_time(limits.time))
        }
        End::Exceeded(Limit::Threads) => {
            format!("the compiler hit its limit of {} threads", Limits::THREADS)
        }
        _ if lacked_memory => format!("the compiler hit its memory limit of {}", limits.memory),
        _ if wrote_too_much => {
            format!("the compiler hit its output size limit of {}", limits.output)
        }
        _ if says(&["relocation truncated to fit", "relocation overflow"]) => {
            "the global arrays pass the linker's limit of 2 GiB".into()
        }
        _ if says(&[": Permission denied"]) => FILE_ACCESS_LIMIT.into(),
        _ => return None,
    })
}
