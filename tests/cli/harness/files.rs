//! Finds and reads files, and makes zips.

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn on_path(program: &str) -> PathBuf {
    let path = std::env::var_os("PATH").expect("PATH");
    let mut candidates = std::env::split_paths(&path).map(|folder| folder.join(program));
    candidates.find(|path| path.is_file()).unwrap_or_else(|| panic!("install `{program}`"))
}

/// Every file below a folder, with its text.
pub fn files_in(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths =
        fs::read_dir(folder).expect("a folder").map(|entry| entry.expect("an entry").path());
    let read = |path: PathBuf| match fs::read(&path) {
        Ok(bytes) => vec![(path, String::from_utf8_lossy(&bytes).into())],
        Err(_) => files_in(&path),
    };
    paths.flat_map(read).collect()
}

/// A zip with these names, byte for byte. A name that ends in `@` is a link.
pub fn zip<N: AsRef<[u8]>, B: AsRef<[u8]>>(members: &[(N, B)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    // The writer only takes UTF-8, so any other name goes in as a stand-in of the same length.
    let stand_in = |number: usize, name: &[u8]| match str::from_utf8(name) {
        Ok(name) => name.to_string(),
        Err(_) => format!("{number:#>width$}", width = name.len()),
    };
    for (number, (name, bytes)) in members.iter().enumerate() {
        let name = stand_in(number, name.as_ref());
        if let Some(link) = name.strip_suffix('@') {
            let target = String::from_utf8_lossy(bytes.as_ref());
            writer.add_symlink(link, target, options).expect("memory");
        } else {
            writer.start_file(name, options).expect("memory");
            writer.write_all(bytes.as_ref()).expect("memory");
        }
    }
    let mut bytes = writer.finish().expect("memory").into_inner();
    for (number, name) in members.iter().map(|(name, _)| name.as_ref()).enumerate() {
        let places: Vec<_> =
            memchr::memmem::find_iter(&bytes, stand_in(number, name).as_bytes()).collect();
        for at in places {
            bytes[at..at + name.len()].copy_from_slice(name);
        }
    }
    bytes
}
