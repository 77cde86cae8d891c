//! Where a statement's images and links lead. Statements come from imported packages, so they reach
//! only pictures, PDFs and attachments within the problem's folder.

use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, Tag};

use super::{Statement, markup};
use crate::problem::{Location, Problem};
use crate::support::error::{Error, Result};

const IMAGE_TYPES: [(&str, &str); 6] = [
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("webp", "image/webp"),
    ("svg", "image/svg+xml"),
];
const WEB_SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];
/// Even a picture in one of these may give away a hidden test or a solution.
const PRIVATE_FOLDERS: [&str; 3] = ["tests", "solutions", "generators"];

pub enum Target {
    Web,
    /// A place in the same page.
    Anchor,
    File(LinkedFile),
}

/// A file that students may have.
pub struct LinkedFile {
    /// Its path from the problem's folder.
    pub name: String,
    pub location: Location,
}

impl Target {
    /// An error says why students cannot be given what the address names.
    pub fn of(problem: &Problem, address: &str) -> Result<Self> {
        let lower_case = address.to_ascii_lowercase();
        if WEB_SCHEMES.iter().any(|scheme| lower_case.starts_with(scheme)) {
            return Ok(Self::Web);
        }
        if address.is_empty() || address.starts_with('#') {
            return Ok(Self::Anchor);
        }
        LinkedFile::find(problem, address).map(Self::File).map_err(|reason| {
            Error::input(format!("`{address}` {reason}"))
                .remedy("name a picture or a PDF beside the statement, or a file in attachments/")
        })
    }
}

impl LinkedFile {
    fn find(problem: &Problem, address: &str) -> Result<Self, &'static str> {
        let path = address.split(['#', '?']).next().unwrap_or(address);
        let decoded = percent_decode_str(path).decode_utf8_lossy();
        let parts = Path::new(&*decoded).components().filter(|part| *part != Component::CurDir);
        let path: PathBuf = parts.collect();
        check_public(&path)?;
        let location = problem.folder.join(&path);
        if !location.exists() || location.is_folder() {
            return Err("is missing");
        }
        // The file, or a folder on the way to it, may be a symbolic link.
        if let (Some(file), Some(folder)) = (location.on_disk(), problem.folder.on_disk()) {
            let [file, folder] =
                [file, folder].map(|path| path.canonicalize().or(Err("is missing")));
            check_public(file?.strip_prefix(folder?).or(Err(OUTSIDE))?)?;
        }
        Ok(Self { name: path.to_string_lossy().into(), location })
    }

    /// The media type, if the file is a picture that browsers show.
    pub fn image_type(&self) -> Option<&'static str> {
        image_type(Path::new(&self.name))
    }
}

impl Statement {
    /// The files that its images and links name, of those that students may have.
    pub fn linked_files(&self, problem: &Problem) -> Vec<LinkedFile> {
        let linked_file = |event| match event {
            Event::Start(Tag::Image { dest_url, .. } | Tag::Link { dest_url, .. }) => {
                LinkedFile::find(problem, &dest_url).ok()
            }
            _ => None,
        };
        markup::events(&self.markdown).into_iter().filter_map(linked_file).collect()
    }
}

const OUTSIDE: &str = "leads outside the problem's folder";

/// `path` starts from the problem's folder.
fn check_public(path: &Path) -> Result<(), &'static str> {
    if !path.components().all(|part| matches!(part, Component::Normal(_))) {
        return Err(OUTSIDE);
    }
    let lower_case = PathBuf::from(path.to_string_lossy().to_lowercase());
    if PRIVATE_FOLDERS.iter().any(|folder| lower_case.starts_with(folder)) {
        return Err("leads among the tests or the programs, which students do not get");
    }
    let is_pdf = lower_case.extension().is_some_and(|end| end == "pdf");
    if is_pdf || image_type(path).is_some() || path.starts_with("attachments") {
        return Ok(());
    }
    Err("is not a picture, a PDF or an attachment")
}

fn image_type(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?;
    let known = IMAGE_TYPES.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
    known.map(|&(_, media_type)| media_type)
}
