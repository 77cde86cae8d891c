//! Copies the database as it is at one moment, whether or not a site is running on it.

use std::fs::File;
use std::path::Path;

use rusqlite::{Connection, OpenFlags};

use super::{BUSY_TIMEOUT, DATABASE, check_version};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files::{self, Draft};

/// The copy is a database too, which only its owner can read. Returns how many submissions it has.
pub fn back_up(folder: &Path, copy: &Path) -> Result<u32> {
    let path = folder.join(DATABASE);
    if !path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
        return Err(Error::input(format!("{} holds no site's database", folder.display()))
            .remedy("name the site's data folder with --data"));
    }
    let in_the_way = || files::in_the_way(copy).remedy("remove it, or choose another name");
    if copy.symlink_metadata().is_ok() {
        return Err(in_the_way());
    }
    let source = open(&path).map_err(|error| Error {
        message: format!("{}: {}", path.display(), error.message),
        ..error.on_input()
    })?;

    let folder = Draft::folder(files::parent(copy), files::DRAFT_PREFIX, 0o700);
    let folder = folder.writing(copy).map_err(Error::on_input)?;
    let draft = tempfile::NamedTempFile::new_in(folder.path()).writing(copy)?;
    let count = copy_into(&source, draft.path()).map_err(|error| Error {
        message: format!("cannot write {}: {}", copy.display(), error.message),
        ..error
    })?;
    draft.as_file().sync_all().writing(copy)?;
    match draft.persist_noclobber(copy) {
        Err(failure) if failure.error.kind() == std::io::ErrorKind::AlreadyExists => {
            return Err(in_the_way());
        }
        persisted => persisted.writing(copy)?,
    };
    // Not every file system can sync a folder.
    let _ = File::open(files::parent(copy)).and_then(|folder| folder.sync_all());
    Ok(count)
}

/// It is not migrated, since an older judge may still be running on it.
fn open(path: &Path) -> Result<Connection> {
    let source = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    source.busy_timeout(BUSY_TIMEOUT)?;
    check_version(&source).map(|_| source)
}

fn copy_into(source: &Connection, path: &Path) -> Result<u32> {
    // An absolute path cannot be taken for a URI.
    let path = std::path::absolute(path).writing(path)?;
    source.execute("VACUUM INTO CAST(? AS TEXT)", [path.as_os_str().as_encoded_bytes()])?;
    let sql = "SELECT count(*) FROM submissions";
    Ok(Connection::open(path)?.query_row(sql, [], |row| row.get(0))?)
}
