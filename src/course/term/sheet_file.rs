//! Saves a term's sheet, and never loses a file that the judge did not write. A hidden file beside
//! the sheet holds the digest of what the judge last wrote there.

use std::fs;
use std::path::{Path, PathBuf};

use crate::course::results_folder::free_name_beside;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::units::Size;

/// Returns the new path of the file that was there, if it had to be moved aside.
pub fn save_sheet(path: &Path, bytes: &[u8]) -> Result<Option<PathBuf>> {
    let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    if !is_csv || path.is_dir() {
        return Err(Error::input(format!("{} is not the name of a CSV file", path.display()))
            .remedy("give --out a name such as term.csv"));
    }
    let ledger = path.with_file_name(format!(".{}.judge-written", files::name_of(path)));
    let digest = |bytes: &[u8]| blake3::hash(bytes).to_string();
    let is_own = files::read(path, Size::mib(256)).is_ok_and(|found| {
        let last_written = files::read(&ledger, Size::mib(1)).unwrap_or_default();
        found == bytes || digest(&found).as_bytes() == last_written
    });
    let aside = (path.symlink_metadata().is_ok() && !is_own).then(|| free_name_beside(path));
    if let Some(aside) = &aside {
        fs::rename(path, aside).writing(aside)?;
    }
    fs::create_dir_all(files::parent(path)).writing(path)?;
    files::replace(path, |out| out.write_all(bytes))?;
    files::replace(&ledger, |out| out.write_all(digest(bytes).as_bytes()))?;
    Ok(aside)
}
