//! Reads and changes the files in one problem's folder. No name leads out of it, and no link in it
//! is followed.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::problem::{ProblemId, Workspace};
use crate::site::pages::for_address;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;
use crate::support::{files, text};

const MOST_DEPTH: usize = 8;

pub struct ProblemFolder(PathBuf);

#[derive(Serialize)]
pub struct ListedFile {
    /// Its path from the problem's folder.
    name: String,
    /// The name, escaped for a query.
    address: String,
    /// `None` for a link, or anything else that is not an ordinary file.
    size: Option<String>,
}

impl ProblemFolder {
    /// `None` for a built-in problem, or one that is gone.
    pub fn of(workspace: &Workspace, id: &str) -> Option<Self> {
        let path = workspace.root.on_disk()?.join("problems").join(ProblemId::new(id)?.as_str());
        path.is_dir().then_some(Self(path))
    }

    /// Each folder's own files come before those of the folders in it.
    pub fn list(&self) -> Result<Vec<ListedFile>> {
        let mut found = Vec::new();
        list_below(&self.0, "", &mut found).map(|()| found)
    }

    /// Where the file is, or would be.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        let shown = text::shorten(&text::one_line(name), 1, 80);
        let is_plain = |part: &str| {
            let is_odd = |letter: char| letter == '\\' || letter.is_control();
            (1..=255).contains(&part.len()) && !files::is_clutter(part) && !part.contains(is_odd)
        };
        if !name.split('/').all(is_plain) || name.matches('/').count() >= MOST_DEPTH {
            return Err(Error::input(format!("`{shown}` cannot be the name of a problem's file"))
                .remedy("give a path from the problem's folder, such as tests/large-1.in"));
        }
        let (mut path, mut parts) = (self.0.clone(), name.split('/').peekable());
        while let Some(part) = parts.next() {
            path.push(part);
            let is_last = parts.peek().is_none();
            let fits = |found: fs::Metadata| if is_last { found.is_file() } else { found.is_dir() };
            if !path.symlink_metadata().map_or(true, fits) {
                return Err(Error::input(format!("{shown} is a folder, or is reached by a link"))
                    .remedy("choose another name, or change it on the server itself"));
            }
        }
        Ok(path)
    }

    /// `None` if there is no such file.
    pub fn read(&self, name: &str, limit: Size) -> Result<Option<Vec<u8>>> {
        let path = self.path(name)?;
        path.exists().then(|| files::read(&path, limit)).transpose()
    }

    /// Replaces the file all at once, and keeps its permissions.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.path(name)?;
        let earlier = path.metadata().ok();
        files::replace(&path, |out| out.write_all(bytes))?;
        earlier.map_or(Ok(()), |it| fs::set_permissions(&path, it.permissions())).writing(&path)
    }

    pub fn remove(&self, name: &str) -> Result<()> {
        fs::remove_file(self.path(name)?).doing(format_args!("remove {name}"))
    }
}

fn list_below(folder: &Path, prefix: &str, found: &mut Vec<ListedFile>) -> Result<()> {
    let mut folders = Vec::new();
    for entry in files::list(folder)? {
        let own_name = files::name_of(&entry.path());
        let (Ok(metadata), false) = (entry.metadata(), files::is_clutter(&own_name)) else {
            continue;
        };
        let name = format!("{prefix}{own_name}");
        if metadata.is_dir() && prefix.matches('/').count() + 1 < MOST_DEPTH {
            folders.push((entry.path(), name + "/"));
        } else {
            let size = metadata.is_file().then(|| Size(metadata.len()).to_string());
            found.push(ListedFile { address: for_address(&name), name, size });
        }
    }
    folders.iter().try_for_each(|(path, prefix)| list_below(path, prefix, found))
}
