//! Reads the `--input` of `judge test`.

use std::io::Read;
use std::path::Path;

use crate::problem::{LARGEST_TEST, Problem};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::units::Size;
use crate::support::{files, text};

/// The input's name, and its contents as a test of the problem would have them.
pub fn read(path: &Path, problem: &Problem) -> Result<(String, Content)> {
    let (name, bytes) = read_bytes(path)?;
    Ok((name, if problem.binary { bytes } else { text::tidy(&bytes) }.into()))
}

/// The path may stand for standard input or a named pipe.
fn read_bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    if path.to_str() == Some("-") {
        return read_stream("standard input".into(), std::io::stdin());
    }
    let name = path.display().to_string();
    if path.is_file() {
        return Ok((name, files::read(path, LARGEST_TEST)?));
    }
    read_stream(name, std::fs::File::open(path).reading(path)?)
}

fn read_stream(name: String, stream: impl Read) -> Result<(String, Vec<u8>)> {
    let mut bytes = Vec::new();
    stream.take(LARGEST_TEST.0 + 1).read_to_end(&mut bytes).reading(name.as_ref())?;
    let size = Size(bytes.len() as u64);
    if size > LARGEST_TEST {
        return Err(files::too_large(name, size, LARGEST_TEST));
    }
    Ok((name, bytes))
}
