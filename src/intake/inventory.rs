//! Lists the files of a class's folder or archive, without reading them.
//!
//! No link is followed, so nothing can lead outside a submission.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::choice::Origin;
use crate::support::archive::{self, Archive, Member};
use crate::support::error::{Error, IoContext, Result};
use crate::support::{files, text};
use crate::toolchain::project::{FileBytes, Project, ProjectFile};

/// The reason given for the earlier of two members of one name.
pub const REPEATED: &str = "the archive has it twice, and the later copy was taken";

#[derive(Clone)]
pub struct Item {
    /// Its path within the class, for people.
    pub shown: String,
    /// Its path, less whatever has been recognised of its start.
    pub parts: Vec<String>,
    pub body: Body,
    pub origin: Origin,
    /// Where the platform numbers uploads, a later one has a larger number.
    pub upload: u64,
}

#[derive(Clone)]
pub enum Body {
    File(PathBuf),
    /// Still in an archive.
    Packed(Member),
    /// A source that is over the limit of size, and so does not compile.
    TooLarge(Error),
    /// An upload that could not be opened, for this reason.
    Unopened(String),
    /// Not source code in a known language. Its text may suggest that it is a solution even so.
    Foreign {
        may_be_work: bool,
        /// Where its text is, and the extension that it should have, if it is a whole program.
        program: Option<(PathBuf, &'static str)>,
    },
    /// Not to be judged, for this reason.
    Skipped(String),
    /// Not to be judged, and of no interest to anyone.
    Routine(String),
}

impl Body {
    /// Why it is not judged; `None` if it may be.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::File(_) | Self::Packed(_) | Self::TooLarge(_) => None,
            Self::Foreign { .. } => Some("it is not source code in a known language"),
            Self::Unopened(reason) | Self::Skipped(reason) | Self::Routine(reason) => Some(reason),
        }
    }
}

impl Item {
    fn new(parts: Vec<String>, body: Body) -> Self {
        let parts: Vec<_> = parts.iter().map(|part| text::composed(part)).collect();
        Self { shown: parts.join("/"), parts, body, origin: Origin::default(), upload: 0 }
    }

    pub fn name(&self) -> &str {
        self.parts.last().map_or("", String::as_str)
    }

    pub fn folders(&self) -> &[String] {
        &self.parts[..self.parts.len().saturating_sub(1)]
    }

    /// Its path among its student's files, or else within the class.
    pub fn own_path(&self) -> String {
        let is_whole_upload = self.parts.is_empty() || archive::stem(self.name()) == Some("");
        if is_whole_upload { self.shown.clone() } else { self.parts.join("/") }
    }

    pub fn is_archive(&self) -> bool {
        archive::stem(self.name()).is_some() && matches!(self.body, Body::File(_) | Body::Packed(_))
    }

    pub fn is_routine(&self) -> bool {
        matches!(self.body, Body::Routine(_))
    }

    /// Makes a source of a text file that holds a program. Any other item stays as it is.
    pub fn take_as_source(&mut self) {
        if let Body::Foreign { program: Some((path, extension)), .. } = &self.body {
            self.parts = [self.folders(), &[format!("{}.{extension}", self.name())]].concat();
            self.body = Body::File(path.clone());
        }
    }

    /// Once it is unpacked, only a source or a header is one.
    pub fn as_project_file(&self) -> Option<ProjectFile> {
        let bytes = match &self.body {
            Body::File(path) => FileBytes::OnDisk(path.clone()),
            Body::TooLarge(error) => FileBytes::Refused(error.clone()),
            _ => return None,
        };
        Some(ProjectFile {
            folders: self.folders().into(),
            name: self.name().into(),
            shown: self.shown.clone(),
            bytes,
            upload: self.upload,
        })
    }

    /// The members of this archive, as if it were a folder.
    pub fn members(&self, archive: &Archive) -> Vec<Item> {
        let folder = archive::stem(self.name()).unwrap_or_default().to_string();
        let above = [self.folders(), &[folder]].concat();
        let inside = |member: Item| Item {
            shown: format!("{}/{}", self.shown, member.shown),
            parts: [&above[..], &member.parts].concat(),
            body: member.body,
            origin: self.origin.clone(),
            upload: self.upload,
        };
        of_archive(archive).into_iter().map(inside).collect()
    }
}

/// A folder of litter counts as one item.
pub fn of_archive(archive: &Archive) -> Vec<Item> {
    let (mut items, mut seen) = (Vec::new(), HashSet::new());
    for member in &archive.members {
        let item = of_member(member);
        if member.is_repeated && !item.is_routine() {
            let body = Body::Skipped(REPEATED.into());
            items.push(Item { body, ..item.clone() });
        }
        if !item.is_routine() || seen.insert(item.shown.clone()) {
            items.push(item);
        }
    }
    items
}

fn of_member(member: &Member) -> Item {
    let Some(parts) = &member.parts else {
        let body = Body::Unopened("its name leads out of the zip".into());
        return Item::new(vec![member.name.clone()], body);
    };
    match (0..parts.len()).find(|&at| is_litter(&parts[at], at + 1 == parts.len())) {
        Some(last) => Item::new(parts[..=last].into(), litter()),
        None if member.is_link => Item::new(parts.clone(), link()),
        None => Item::new(parts.clone(), Body::Packed(member.clone())),
    }
}

/// `above` holds the names that lead to the folder from the top of the class.
pub fn of_folder(folder: &Path, above: &[String]) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    for entry in files::list(folder)? {
        let (path, kind) = (entry.path(), entry.file_type().reading(&entry.path())?);
        let name = files::name_of(&path);
        let parts = [above, std::slice::from_ref(&name)].concat();
        if is_litter(&name, kind.is_file()) {
            items.push(Item::new(parts, litter()));
        } else if kind.is_dir() {
            items.extend(of_subfolder(&path, parts)?);
        } else {
            items.push(Item::new(parts, if kind.is_file() { Body::File(path) } else { link() }));
        }
    }
    Ok(items)
}

/// A folder that gives no files still gives one item, with an empty name, as it may be a student.
fn of_subfolder(path: &Path, parts: Vec<String>) -> Result<Vec<Item>> {
    let body = if path.read_dir().is_err_and(|cause| cause.kind() == ErrorKind::PermissionDenied) {
        Body::Unopened("it may not be read; check its owner and permissions".into())
    } else if parts.len() > Project::MOST_DEPTH {
        Body::Unopened(format!("it is more than {} folders deep", Project::MOST_DEPTH))
    } else {
        match of_folder(path, &parts)? {
            inside if inside.is_empty() => Body::Routine("it is empty".into()),
            inside if inside.len() > Project::MOST_FILES && parts.len() > 1 => {
                Body::Unopened(too_many(inside.len()))
            }
            inside => return Ok(inside),
        }
    };
    Ok(vec![Item::new([parts, vec![String::new()]].concat(), body)])
}

pub fn too_many(count: usize) -> String {
    format!("it holds {count} files, over the limit of {} for a student", Project::MOST_FILES)
}

fn litter() -> Body {
    Body::Routine("it was left by a tool".into())
}

pub fn is_litter(name: &str, is_file: bool) -> bool {
    let is_built = name == "a.out"
        || [".exe", ".o", ".obj", ".pdb"].iter().any(|end| name.to_lowercase().ends_with(end));
    files::is_litter(name) || (is_file && is_built)
}

fn link() -> Body {
    Body::Skipped("it is a link or a device, and those are never followed".into())
}
