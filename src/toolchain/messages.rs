//! Makes a compiler's output fit to show, and names the limit that a build hit.

use std::io;
use std::path::Path;

use crate::sandbox::{Captured, End, Limit, Limits};
use crate::support::text;
use crate::support::units::show_time;

const KEPT_BYTES: usize = 16 * 1024;
const KEPT_LINES: usize = 80;
const KEPT_COLUMNS: usize = 400;

const FILE_ACCESS_LIMIT: &str = "the compiler hit its file access limit: \
    it may read only the submission and its own toolchain";

/// The beginning of a compiler's output, escaped, with no trace of the build's folder `root`.
pub fn tidy(run: &Captured, root: &Path) -> io::Result<String> {
    let start = [run.stdout.slice(0, KEPT_BYTES)?, run.stderr.slice(0, KEPT_BYTES)?].concat();
    let prefix = format!("{}/", root.display());
    let relative = text::visible(&start).replace(&prefix, "");
    let mut parts = relative.split(".tmp/");
    let mut said = parts.next().unwrap_or_default().to_string();
    for part in parts {
        // Temporary files have random names, which would make equal builds look different.
        said += "(object file)";
        said += part.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._-/".contains(c));
    }
    let mut said = text::shorten(&said, KEPT_LINES, KEPT_COLUMNS);
    if run.stdout.len() + run.stderr.len() > start.len() as u64 && !said.ends_with("…\n") {
        said += "…\n";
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
