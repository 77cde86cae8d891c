//! Makes a compiler's output fit to show, and reads from it why a build failed.

use std::io;
use std::path::Path;

use crate::sandbox::{Captured, End, Limit, Limits};
use crate::text;
use crate::units::show_time;

const KEPT_BYTES: usize = 16 * 1024;
const KEPT_LINES: usize = 80;

/// The beginning of the output, escaped, with no trace of the folder it was built in.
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
    let mut said = text::shorten(&said, KEPT_LINES, 400);
    if run.stdout.len() + run.stderr.len() > start.len() as u64 && !said.ends_with("…\n") {
        said += "…\n";
    }
    Ok(said)
}

/// Puts the limit that a failed build hit, if any, before what the compiler said.
pub fn name_limit(end: End, said: String, limits: Limits) -> String {
    let has = |phrases: &[&str]| phrases.iter().any(|phrase| said.contains(phrase));
    let limit = match end {
        End::Exceeded(Limit::Time | Limit::Idle | Limit::Starved) => {
            format!("the compiler hit its time limit of {}", show_time(limits.time))
        }
        End::Exceeded(Limit::Threads) => format!("the compiler hit its limit of {} threads", Limits::THREADS),
        _ if matches!(end, End::Exceeded(Limit::Memory | Limit::Allocation))
            || has(&["out of memory allocating", "virtual memory exhausted"]) =>
        {
            format!("the compiler hit its memory limit of {}", limits.memory)
        }
        _ if end == End::Exceeded(Limit::Output)
            || has(&["File size limit exceeded", "File too large", "SIGXFSZ"]) =>
        {
            format!("the compiler hit its output size limit of {}", limits.output)
        }
        _ if has(&["relocation truncated to fit", "relocation overflow"]) => {
            "the global arrays pass the linker's limit of 2 GiB".into()
        }
        _ if has(&[": Permission denied"]) => {
            "the compiler hit its file access limit: it may read only the submission and its own toolchain".into()
        }
        _ => return said,
    };
    format!("{limit}\n{said}")
}

/// Trouble with the machine, as the compiler's own programs report it. A line
/// that quotes the source, or that the source dictates, does not count.
pub fn machine_fault(said: &str) -> Option<&'static str> {
    let faults = [
        ("No space left on device", "the disk is full"),
        ("Disk quota exceeded", "the disk quota is used up"),
        ("Too many open files", "too many files are open"),
        ("Resource temporarily unavailable", "too many processes are running"),
        ("Input/output error", "the disk failed"),
        ("Killed signal terminated program", "something outside the judge killed it"),
        ("terminated with signal 9", "something outside the judge killed it"),
        ("cannot execute '", "a part of it is missing"),
    ];
    let dictated = [" | ", "#error", "#warning", "#pragma", "static assertion"];
    let mut lines = said.lines().filter(|line| !dictated.iter().any(|mark| line.contains(mark)));
    lines
        .find_map(|line| faults.iter().find(|(phrase, _)| line.contains(phrase)))
        .map(|(_, cause)| *cause)
}
