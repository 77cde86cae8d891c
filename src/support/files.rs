//! Careful file handling: bounded reads, sorted listings, atomic writes.

mod drafts;

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

pub use drafts::{
    Draft, PREFIX as DRAFT_PREFIX, is_ignored, remove_drafts_for_good, remove_drafts_on_interrupt,
};

use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::support::units::Size;

/// Opens an ordinary file of at most `limit` bytes. A pipe or a device is refused, since reading it
/// could block for ever.
pub fn open(path: &Path, limit: Size) -> Result<(File, Metadata)> {
    let metadata = fs::metadata(path).reading(path)?;
    let name = path.display();
    if !metadata.is_file() {
        return Err(Error::input(format!("{name} is not an ordinary file"))
            .remedy("put the file itself there"));
    }
    if metadata.len() > limit.0 {
        return Err(too_large(name, Size(metadata.len()), limit));
    }
    Ok((File::open(path).reading(path)?, metadata))
}

pub fn too_large(name: impl std::fmt::Display, size: Size, limit: Size) -> Error {
    Error::input(format!("{name} is {size}, over the limit of {limit}"))
        .remedy("check that it is the right file, or make it smaller")
}

pub fn read(path: &Path, limit: Size) -> Result<Vec<u8>> {
    let (file, metadata) = open(path, limit)?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take(limit.0).read_to_end(&mut bytes).reading(path)?;
    Ok(bytes)
}

/// A folder's entries in natural order.
pub fn list(folder: &Path) -> Result<Vec<fs::DirEntry>> {
    let mut named = Vec::new();
    for entry in fs::read_dir(folder).reading(folder)? {
        let entry = entry.reading(folder)?;
        named.push((name_of(&entry.path()), entry));
    }
    named.sort_by(|(a, _), (b, _)| text::natural(a, b));
    Ok(named.into_iter().map(|(_, entry)| entry).collect())
}

/// The nearest folder at or above the current one that has a file of this name which `fits`
/// accepts. The path is relative, as in `../..`.
pub fn nearest(name: &str, fits: impl Fn(&Path) -> bool) -> Result<Option<PathBuf>> {
    let here = std::env::current_dir().doing("find the current folder")?;
    let depth = here.ancestors().position(|folder| fits(&folder.join(name)));
    Ok(depth.map(|depth| std::iter::repeat_n("..", depth).collect()))
}

/// The last part of a path, as text.
pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_str().map_or_else(|| text::decode(name.as_encoded_bytes()), String::from)
}

/// Whether this is a hidden file, or one that editors, file managers and archivers leave beside
/// people's work.
pub fn is_clutter(name: &str) -> bool {
    let names = ["__MACOSX", "Thumbs.db", "desktop.ini"];
    name.starts_with('.')
        || name.ends_with('~')
        || name.starts_with("tempCodeRunnerFile.")
        || names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether this is [clutter](is_clutter), or a folder that a build tool made.
pub fn is_litter(name: &str) -> bool {
    const BUILD_FOLDERS: [&str; 6] =
        ["target", "CMakeFiles", "__pycache__", "node_modules", "venv", "site-packages"];
    is_clutter(name) || name.starts_with("cmake-build-") || BUILD_FOLDERS.contains(&name)
}

/// Writes a file and the folders above it.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    drafts::unless_interrupted(|| {
        fs::create_dir_all(parent(path)).writing(parent(path))?;
        fs::write(path, bytes).writing(path)
    })
}

/// Like [`write`], and makes a script executable.
pub fn write_runnable(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    write(path, &bytes)?;
    if !bytes.as_ref().starts_with(b"#!") {
        return Ok(());
    }
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).writing(path)
}

/// The error for a path that would have to be overwritten.
pub fn in_the_way(path: &Path) -> Error {
    Error::input(format!("{} is already there, so nothing was written", path.display()))
}

/// Writes every file or, if one of them is there with other contents, none.
pub fn write_new(files: &[(PathBuf, Vec<u8>)], remedy: &str) -> Result<()> {
    for (path, bytes) in files {
        let is_same = || read(path, Size(bytes.len() as u64)).is_ok_and(|found| found == *bytes);
        if path.symlink_metadata().is_ok() && !is_same() {
            return Err(in_the_way(path).remedy(remedy));
        }
    }
    files.iter().try_for_each(|(path, bytes)| write(path, bytes)).map_err(Error::on_input)
}

/// Makes a folder all at once, from what `fill` puts in a draft of it. If `path` exists already, it
/// must be an empty folder.
pub fn make_folder<T>(path: &Path, fill: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
    let is_empty_folder = || fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none());
    if path.symlink_metadata().is_ok() && !is_empty_folder() {
        return Err(in_the_way(path).remedy("remove it, or choose another name"));
    }
    let draft = Draft::folder(parent(path), drafts::PREFIX, 0o777);
    let draft = draft.writing(path).map_err(Error::on_input)?;
    let filled = fill(draft.path())?;
    draft.finish(path).writing(path).map(|()| filled)
}

/// Replaces a file all at once: after a kill or a full disk the old one is still whole.
pub fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        let draft = Draft::file(parent(path))?;
        let mut writer = BufWriter::new(draft.handle());
        fill(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        draft.finish(path)
    };
    attempt().writing(path)
}

/// The folder that holds `path`, which for a bare name is the current one.
pub fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Enough of a file's metadata to notice that it was changed or replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    inode: u64,
    size: u64,
    modified_seconds: i64,
    modified_nanoseconds: i64,
}

impl Stamp {
    pub fn new(metadata: &Metadata) -> Self {
        Self {
            inode: metadata.ino(),
            size: metadata.len(),
            modified_seconds: metadata.mtime(),
            modified_nanoseconds: metadata.mtime_nsec(),
        }
    }

    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::new)
    }
}
