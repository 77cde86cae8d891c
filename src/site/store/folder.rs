//! Keeps the data folder from other users, and out of git.

use std::fs::{self, DirBuilder, File, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;

use super::{DATABASE, LOCK, RUNNING_FOLDER};

const IGNORE_FILE: &str = ".gitignore";

/// Makes the folder if need be. One that also holds other things, such as a home folder, is left as
/// it is, and only the database is private.
pub fn prepare(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let is_ours = |entry: fs::DirEntry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        [DATABASE, LOCK, RUNNING_FOLDER, IGNORE_FILE].iter().any(|ours| name.starts_with(ours))
    };
    // Neither of these is worth a site that will not start, as on a disk that is full.
    if fs::read_dir(folder)?.flatten().all(is_ours) {
        let _ = fs::set_permissions(folder, Permissions::from_mode(0o700));
        let ignore = folder.join(IGNORE_FILE);
        if !ignore.metadata().is_ok_and(|file| file.len() > 0) {
            let _ = fs::write(ignore, "*\n");
        }
    }
    // SQLite gives its other files the mode of this one. An existing database is not opened here,
    // since closing it would drop this process's locks on it.
    let database = folder.join(DATABASE);
    let _ = File::options().write(true).create_new(true).mode(0o600).open(&database);
    let _ = fs::set_permissions(database, Permissions::from_mode(0o600));
    Ok(())
}
