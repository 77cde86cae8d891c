//! The site's database: one SQLite file in the data folder. Each file below has the queries of one
//! subject, as functions of a connection, so that a caller can join several in one transaction.

pub mod attempts;
pub mod backup;
pub mod changes;
pub mod class;
pub mod credentials;
mod folder;
pub mod hints;
pub mod rejudgings;
pub mod submissions;
pub mod users;
pub mod verdicts;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use rusqlite::{Connection, ErrorCode, Row, TransactionBehavior};

use crate::support::error::{Error, IoContext, Result};

/// The default name of the data folder.
pub const DATA_FOLDER: &str = "judge-data";
const DATABASE: &str = "judge.sqlite";
/// The folder in which the queue notes the work that is under way.
pub const RUNNING_FOLDER: &str = "running";
const LOCK: &str = "site.lock";
const RESTORE: &str = "restore a backup, or name the right folder with --data";

/// A database's version is the number of these that it has had. A released one is never changed.
const MIGRATIONS: [&str; 1] = [include_str!("store/migrations/1.sql")];

/// How long to wait for another process, such as `judge users add`, to finish writing.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);
/// How long to wait for a site that has just been told to stop.
const LOCK_TIMEOUT: Duration = Duration::from_secs(2);
const MOST_IDLE_READERS: usize = 8;

pub struct Store {
    path: PathBuf,
    writer: Mutex<Connection>,
    idle_readers: Mutex<Vec<Connection>>,
    /// Held by a running site, so that no second one judges the same submissions.
    _site_lock: Option<File>,
}

impl Store {
    /// Makes the folder and the database if need be. A site may be running on them.
    pub fn open(folder: &Path) -> Result<Self> {
        make_private(folder)?;
        let path = folder.join(DATABASE);
        let name_file = |error: Error| Error {
            message: format!("{}: {}", path.display(), error.message),
            ..error.on_input()
        };
        let mut writer = connect(&path).map_err(name_file)?;
        migrate(&mut writer).map_err(name_file)?;
        Ok(Self { path, writer: writer.into(), idle_readers: Mutex::default(), _site_lock: None })
    }

    pub fn is_in(folder: &Path) -> bool {
        folder.join(DATABASE).is_file()
    }

    pub(super) fn open_for_site(folder: &Path) -> Result<Self> {
        make_private(folder)?;
        let path = folder.join(LOCK);
        let lock = File::create(&path).writing(&path).map_err(Error::on_input)?;
        let started = Instant::now();
        while lock.try_lock().is_err() {
            if started.elapsed() < LOCK_TIMEOUT {
                std::thread::sleep(LOCK_TIMEOUT / 50);
                continue;
            }
            return Err(Error::input(format!("another site is running on {}", folder.display()))
                .remedy("stop it, or give this one its own folder with --data"));
        }
        Ok(Self { _site_lock: Some(lock), ..Self::open(folder)? })
    }

    /// All the queries see the database as it was at one moment. They never wait for a writer.
    pub fn read<T>(&self, queries: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let idle = || self.idle_readers.lock().unwrap_or_else(PoisonError::into_inner);
        let reader = idle().pop();
        let mut reader = reader.map_or_else(|| connect(&self.path), Ok)?;
        let outcome = queries(&*reader.transaction()?);
        let mut idle = idle();
        if idle.len() < MOST_IDLE_READERS {
            idle.push(reader);
        }
        outcome
    }

    /// All of the changes are on disk when this returns `Ok`, and none of them otherwise.
    pub fn write<T>(&self, changes: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let mut writer = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        let transaction = writer.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let value = changes(&transaction)?;
        // SQLite would go on writing to a file that has been deleted.
        if !self.path.exists() {
            let cause = format!("{} has gone", self.path.display());
            return Err(Error::judge(cause).remedy("put it back, and start the site again"));
        }
        transaction.commit()?;
        Ok(value)
    }

    /// Waits for the change that is under way, and blocks every later one. The process must end.
    pub(super) fn close(&self) {
        let writer = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = writer.execute_batch("PRAGMA wal_checkpoint(PASSIVE)");
        std::mem::forget(writer);
    }
}

fn make_private(path: &Path) -> Result<()> {
    folder::prepare(path).writing(path).map_err(Error::on_input)
}

fn connect(path: &Path) -> Result<Connection> {
    let connection = Connection::open(path)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;",
    )?;
    Ok(connection)
}

fn migrate(connection: &mut Connection) -> Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    for migration in &MIGRATIONS[check_version(&transaction)?..] {
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", MIGRATIONS.len() as u32)?;
    }
    Ok(transaction.commit()?)
}

/// Fails for a database that this judge must not touch.
fn check_version(db: &Connection) -> Result<usize> {
    let version = db.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0))? as usize;
    let newest = MIGRATIONS.len();
    if version > newest {
        let cause = format!("this database is version {version}; this judge reads up to {newest}");
        return Err(Error::input(cause).remedy("install a newer judge"));
    }
    if version == 0 && db.prepare("SELECT 1 FROM sqlite_schema")?.exists([])? {
        return Err(Error::input("this database is not a site's").remedy(RESTORE));
    }
    Ok(version)
}

/// Times are stored as milliseconds since 1970.
fn time_in(row: &Row, column: impl rusqlite::RowIndex) -> rusqlite::Result<Timestamp> {
    Ok(Timestamp::from_millisecond(row.get(column)?).unwrap_or_default())
}

impl From<rusqlite::Error> for Error {
    fn from(cause: rusqlite::Error) -> Self {
        let error = Self::judge(format!("the database failed: {cause}"));
        match cause.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => error.remedy("free some disk space"),
            Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => error.remedy(RESTORE),
            _ => error,
        }
    }
}
