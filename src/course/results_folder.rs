//! The folder of results. It never loses a file that the judge did not write.
//!
//! A ledger lists the digest of each file that the judge wrote. A file that is
//! in the way and not on it, such as a sheet that someone has edited, is moved
//! aside. New files are all drafted first, and then renamed into place.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::cache::Digest;
use crate::support::document::{default_unless_too_new, read_json};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;

const LEDGER: &str = ".judge-written.json";
const DRAFTS: &str = ".judge-drafts";
const SCHEMA: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
struct Ledger {
    schema: u32,
    /// The digests that each file may have. While files are being replaced, each has its old digest
    /// and its new one, so a judge that is killed meanwhile still knows its own.
    files: BTreeMap<String, Vec<Digest>>,
}

/// Holds the folder's lock, so that two judges do not mix their files.
pub struct ResultsFolder {
    folder: PathBuf,
    ledger: Ledger,
    /// Each draft's final name and digest. The draft itself is named by its index here.
    drafted: Vec<(String, Digest)>,
    _lock: File,
}

impl ResultsFolder {
    pub fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder).writing(folder).map_err(Error::on_input)?;
        let lock = File::open(folder).writing(folder).map_err(Error::on_input)?;
        // Not every file system has locks, and the results are still wanted there.
        let _ = lock.lock();
        let ledger = folder.join(LEDGER);
        let ledger = if ledger.exists() {
            read_json(&ledger, SCHEMA).or_else(default_unless_too_new)?
        } else {
            Ledger::default()
        };
        // A killed judge may have left drafts.
        let _ = fs::remove_dir_all(folder.join(DRAFTS));
        fs::create_dir(folder.join(DRAFTS)).writing(folder).map_err(Error::on_input)?;
        Ok(Self { folder: folder.into(), ledger, drafted: Vec::new(), _lock: lock })
    }

    /// Writes the file that [`commit`](Self::commit) will put in place as `name`. A `vital` file is
    /// synced to the disk before it replaces the old one.
    pub fn draft(
        &mut self,
        name: &str,
        vital: bool,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.draft_path(self.drafted.len());
        let write = || {
            let mut writer = BufWriter::new(File::create(&path)?);
            fill(&mut writer)?;
            let file = writer.into_inner()?;
            if vital {
                file.sync_data()?;
            }
            digest(&path)
        };
        self.drafted.push((name.into(), write().writing(&self.folder.join(name))?));
        Ok(())
    }

    /// Puts the drafts in place, and removes the files that the judge wrote in an earlier run but
    /// not in this one. Returns the old and the new path of each file that was moved aside.
    pub fn commit(mut self) -> Result<Vec<[PathBuf; 2]>> {
        let mut stale = self.ledger.files.clone();
        for (name, digest) in &self.drafted {
            self.ledger.files.entry(name.clone()).or_default().push(*digest);
        }
        self.save_ledger()?;
        let mut moved = Vec::new();
        for (number, (name, _)) in self.drafted.iter().enumerate() {
            let path = self.folder.join(name);
            if path.symlink_metadata().is_ok() && !self.is_own(name) {
                let aside = free_name_beside(&path);
                fs::rename(&path, &aside).writing(&aside)?;
                moved.push([path.clone(), aside]);
            }
            fs::create_dir_all(files::parent(&path)).writing(&path)?;
            fs::rename(self.draft_path(number), &path).writing(&path)?;
            stale.remove(name);
        }
        for name in stale.keys().filter(|name| self.is_own(name)) {
            let path = self.folder.join(name);
            fs::remove_file(&path).writing(&path)?;
        }
        self.ledger.files =
            self.drafted.iter().map(|(name, digest)| (name.clone(), vec![*digest])).collect();
        self.save_ledger().map(|()| moved)
    }

    /// Whether the file is one that the judge wrote, and is unchanged since.
    fn is_own(&self, name: &str) -> bool {
        let Some(own_digests) = self.ledger.files.get(name) else { return false };
        let path = self.folder.join(name);
        let is_inside =
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        let is_file = path.symlink_metadata().is_ok_and(|found| found.is_file());
        is_inside && is_file && digest(&path).is_ok_and(|found| own_digests.contains(&found))
    }

    fn save_ledger(&mut self) -> Result<()> {
        self.ledger.schema = SCHEMA;
        let draft = self.folder.join(DRAFTS).join(LEDGER);
        let path = self.folder.join(LEDGER);
        fs::write(&draft, serde_json::to_vec(&self.ledger).unwrap_or_default()).writing(&path)?;
        fs::rename(draft, &path).writing(&path)
    }

    fn draft_path(&self, number: usize) -> PathBuf {
        self.folder.join(DRAFTS).join(number.to_string())
    }
}

impl Drop for ResultsFolder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.folder.join(DRAFTS));
    }
}

/// The first `kept-<number>-<name>` that is not taken.
pub(super) fn free_name_beside(path: &Path) -> PathBuf {
    let name = files::name_of(path);
    let mut candidates = (1..).map(|number| path.with_file_name(format!("kept-{number}-{name}")));
    candidates.find(|candidate| candidate.symlink_metadata().is_err()).unwrap_or_default()
}

fn digest(path: &Path) -> io::Result<Digest> {
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().into())
}
