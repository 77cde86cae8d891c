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

pub fn list(file: File, path: &Path, shown: &str) -> Result<(Zip, Vec<Entry>)> {
    let damaged = |cause: ZipError| {
        let cause = match cause {
            ZipError::InvalidArchive(_) => {
                "it is damaged, cut short, or another kind of file".into()
            }
            other => other.to_string(),
        };
        Error::input(format!("{shown} cannot be read as a zip: {cause}"))
            .remedy("download or pack it again")
    };
    let mut zip = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    if zip.len() > super::MOST_MEMBERS {
        return Err(Bounds::WIDEST.too_many(shown, Some(zip.len())));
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

/// The `zip` crate shows only the last member of a name, so its directory is read again here.
fn repeated_names(path: &Path, directory: u64) -> io::Result<HashSet<Vec<u8>>> {
    let mut file = BufReader::new(File::open(path)?);
    file.seek(SeekFrom::Start(directory))?;
    let (mut seen, mut repeated, mut head) = (HashSet::new(), HashSet::new(), [0; 46]);
    while file.read_exact(&mut head).is_ok() && head.starts_with(b"PK\x01\x02") {
        let [name, extra, comment] =
            [28, 30, 32].map(|at| u16::from_le_bytes([head[at], head[at + 1]]));
        let mut name = vec![0; name.into()];
        file.read_exact(&mut name)?;
        file.seek_relative(i64::from(extra) + i64::from(comment))?;
        repeated.extend(seen.replace(name));
    }
    Ok(repeated)
}
