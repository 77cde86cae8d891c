//! The folder of results. It never loses a file that the judge did not write.
//!
//! A ledger lists the digest of each file that the judge wrote. A file that is
//! in the way and not on it, such as a sheet that someone has edited, is moved
//! aside. New files are all drafted first, and then renamed into place.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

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
    /// While files are being replaced, each has its old digest and its new.
    files: BTreeMap<String, Vec<Digest>>,
}

/// Holds the folder's lock, so that two judges do not mix their files.
pub struct ResultsFolder {
    folder: PathBuf,
    ledger: Ledger,
    drafted: Vec<(String, Digest)>,
    _lock: File,
}

impl ResultsFolder {
    pub fn open(folder: &Path) -> Result<Self> {
        let lock = fs::create_dir_all(folder)
            .and_then(|()| File::open(folder))
            .writing(folder)
            .map_err(Error::on_input)?;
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

    /// A file that is `vital` is on the disk itself before it replaces the old one.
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

    /// Puts the drafts in place, and removes what the judge wrote before and has not now.
    /// Returns each file that was moved aside, with its new name.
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
                let mut free = (1..).map(|copy| {
                    path.with_file_name(format!("kept-{copy}-{}", files::name_of(&path)))
                });
                let aside =
                    free.find(|aside| aside.symlink_metadata().is_err()).unwrap_or_default();
                fs::rename(&path, &aside).writing(&aside)?;
                moved.push([path.clone(), aside]);
            }
            fs::create_dir_all(files::parent(&path))
                .and_then(|()| fs::rename(self.draft_path(number), &path))
                .writing(&path)?;
            stale.remove(name);
        }
        for name in stale.keys().filter(|name| self.is_own(name)) {
            fs::remove_file(self.folder.join(name)).writing(&self.folder.join(name))?;
        }
        self.ledger.files =
            self.drafted.iter().map(|(name, digest)| (name.clone(), vec![*digest])).collect();
        self.save_ledger().map(|()| moved)
    }

    fn is_own(&self, name: &str) -> bool {
        let path = self.folder.join(name);
        let inside = Path::new(name)
            .components()
            .all(|part| matches!(part, std::path::Component::Normal(_)));
        let is_file = path.symlink_metadata().is_ok_and(|found| found.is_file());
        inside
            && is_file
            && digest(&path).is_ok_and(|found| {
                self.ledger.files.get(name).is_some_and(|own| own.contains(&found))
            })
    }

    fn save_ledger(&mut self) -> Result<()> {
        self.ledger.schema = SCHEMA;
        let (draft, path) = (self.folder.join(DRAFTS).join(LEDGER), self.folder.join(LEDGER));
        fs::write(&draft, serde_json::to_vec(&self.ledger).unwrap_or_default())
            .and_then(|()| fs::rename(draft, &path))
            .writing(&path)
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

fn digest(path: &Path) -> io::Result<Digest> {
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().into())
}
