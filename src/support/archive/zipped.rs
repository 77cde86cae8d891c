//! Zip files, whose members can be read in any order.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use zip::ZipArchive;
use zip::result::ZipError;

use super::{Bounds, Entry};
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;

pub type Zip = ZipArchive<BufReader<File>>;

pub fn list(file: File, path: &Path, display_name: &str) -> Result<(Zip, Vec<Entry>)> {
    let damaged = |cause: ZipError| {
        let cause = match cause {
            ZipError::InvalidArchive(_) => {
                "it is damaged, cut short, or another kind of file".into()
            }
            other => other.to_string(),
        };
        Error::input(format!("{display_name} cannot be read as a zip: {cause}"))
            .remedy("download or pack it again")
    };
    let mut zip = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    if zip.len() > super::MOST_MEMBERS {
        return Err(Bounds::WIDEST.too_many(display_name, Some(zip.len())));
    }
    let repeated = repeated_names(path, zip.central_directory_start()).reading(path)?;
    let mut entries = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(damaged)?;
        entries.push(Entry {
            position: index as u64,
            name: entry.name_raw().into(),
            size: Size(entry.size()),
            is_link: entry.is_symlink(),
            is_repeated: repeated.contains(entry.name_raw()),
        });
    }
    Ok((zip, entries))
}

/// The names that several members have. The `zip` crate shows only the last member of a name, so
/// the central directory, which starts at the offset `directory`, is read again here.
fn repeated_names(path: &Path, directory: u64) -> io::Result<HashSet<Vec<u8>>> {
    const SIGNATURE: &[u8] = b"PK\x01\x02";
    const HEADER_SIZE: usize = 46;
    /// Where a header has the lengths of the name, the extra field and the comment that follow it.
    const LENGTH_OFFSETS: [usize; 3] = [28, 30, 32];

    let mut file = BufReader::new(File::open(path)?);
    file.seek(SeekFrom::Start(directory))?;
    let mut seen = HashSet::new();
    let mut repeated = HashSet::new();
    let mut header = [0; HEADER_SIZE];
    while file.read_exact(&mut header).is_ok() && header.starts_with(SIGNATURE) {
        let [name_length, extra_length, comment_length] =
            LENGTH_OFFSETS.map(|at| u16::from_le_bytes([header[at], header[at + 1]]));
        let mut name = vec![0; name_length.into()];
        file.read_exact(&mut name)?;
        file.seek_relative(i64::from(extra_length) + i64::from(comment_length))?;
        if let Some(earlier) = seen.replace(name) {
            repeated.insert(earlier);
        }
    }
    Ok(repeated)
}
