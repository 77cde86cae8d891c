//! The JSON files that the judge writes and reads back. Each has a `schema` version.

use std::io::{self, Write};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::too_new;
use crate::support::error::{Error, Result};
use crate::support::units::Size;
use crate::support::{files, text};

const LARGEST: Size = Size::mib(2048);

/// Reads a file of the judge's own whose `schema` is at most `newest`.
pub fn read_json<T: DeserializeOwned>(path: &Path, newest: u32) -> Result<T> {
    parse_json(&path.display().to_string(), files::read(path, LARGEST)?, newest, "grade again")
}

/// The same for a file that has been read. `remedy` is for one that is damaged.
pub fn parse_json<T: DeserializeOwned>(
    name: &str,
    bytes: Vec<u8>,
    newest: u32,
    remedy: &str,
) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u32,
    }
    let bytes = if text::is_marked_or_wide(&bytes) { text::tidy(&bytes) } else { bytes };
    let damaged = |cause| {
        Error::input(format!("{name} is not as the judge wrote it: {cause}")).remedy(remedy)
    };
    let Versioned { schema } = serde_json::from_slice(&bytes).map_err(damaged)?;
    if schema > newest {
        return Err(too_new(name, schema, newest));
    }
    serde_json::from_slice(&bytes).map_err(damaged)
}

pub fn write_json(value: &impl Serialize, mut out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut out, value)?;
    out.write_all(b"\n")
}
