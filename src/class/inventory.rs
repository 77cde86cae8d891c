//! Lists the files of a class's folder or zip, and unpacks one student's share.
//!
//! No link is followed, and a member of a zip is written under a number, never
//! under its own name. So nothing can lead outside a submission.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use crate::archive::{Archive, Member};
use crate::error::{Blame, Doing, Error, Result};
use crate::toolchain::{Languages, Source};
use crate::units::Size;
use crate::{files, text};

/// For one student.
const MOST_FILES: usize = 10_000;
const MOST_UNPACKED: Size = Size::mib(512);
const MOST_NESTED_ZIPS: usize = 3;
const MOST_DEPTH: usize = 24;

#[derive(Clone)]
pub struct Item {
    /// Its path within the class, for people.
    pub shown: String,
    /// Its path, less whatever has been recognised of its start.
    pub parts: Vec<String>,
    pub body: Body,
    /// The problem that `--pattern` read from its path.
    pub problem: Option<String>,
    /// Where the platform numbers uploads, a later one has a larger number.
    pub upload: u64,
}

#[derive(Clone)]
pub enum Body {
    File(PathBuf),
    /// Still in the class's zip.
    Packed(Member),
    /// A source that was handed in, but cannot be read.
    Broken(Error),
    /// Not to be judged, for this reason.
    Skipped(String),
    /// Not to be judged, and of no interest to anyone.
    Routine(String),
}

pub struct Inventory<'a> {
    archive: Option<Archive>,
    languages: &'a Languages,
    code_page: Option<&'static Encoding>,
    /// Where members are written.
    store: &'a dyn Fn() -> Result<PathBuf>,
}

impl<'a> Inventory<'a> {
    pub fn open(
        root: &Path,
        languages: &'a Languages,
        code_page: Option<&'static Encoding>,
        store: &'a dyn Fn() -> Result<PathBuf>,
    ) -> Result<(Self, Vec<Item>)> {
        let archive = (!root.is_dir())
            .then(|| Archive::open(root, &root.display().to_string(), code_page))
            .transpose()?;
        let items = match &archive {
            Some(archive) => members(archive, None),
            None => walk(root, &[])?,
        };
        Ok((Self { archive, languages, code_page, store }, items))
    }

    pub fn is_zip(&self) -> bool {
        self.archive.is_some()
    }

    /// The code page that was guessed for the names in the class's zip.
    pub fn guessed(&self) -> Option<&'static Encoding> {
        self.archive.as_ref()?.code_page.filter(|_| self.code_page.is_none())
    }

    /// The start of a small text file.
    pub fn peek(&mut self, item: &Item) -> Option<String> {
        let mut archive = self.archive.take();
        let body = self.fetch(archive.as_mut(), item, Size::kib(256), &mut MOST_UNPACKED.0.clone());
        self.archive = archive;
        let Ok(Body::File(path)) = body else { return None };
        Some(text::decode(&files::read(&path, Size::kib(256)).ok()?))
    }

    /// Puts one student's sources on disk, and replaces each zip by its members.
    pub fn unpack(&mut self, items: Vec<Item>) -> Result<Vec<Item>> {
        let (mut archive, mut unpacked) = (self.archive.take(), Vec::new());
        let done = self.unpack_into(
            &mut unpacked,
            archive.as_mut(),
            items,
            0,
            &mut MOST_UNPACKED.0.clone(),
        );
        self.archive = archive;
        done.map(|()| unpacked)
    }

    fn unpack_into(
        &self,
        out: &mut Vec<Item>,
        mut archive: Option<&mut Archive>,
        items: Vec<Item>,
        nesting: usize,
        room: &mut u64,
    ) -> Result<()> {
        for mut item in items {
            let name = item.name();
            item.body = match &item.body {
                Body::File(_) | Body::Packed(_) if is_zip(name) => {
                    let fetched = self.fetch(archive.as_deref_mut(), &item, MOST_UNPACKED, room)?;
                    match self.open_nested(fetched, &item, nesting, out.len()) {
                        Ok(mut nested) => {
                            let inside = members(&nested, Some(&item));
                            self.unpack_into(out, Some(&mut nested), inside, nesting + 1, room)?;
                            continue;
                        }
                        Err(error) if error.blame == Blame::Input => Body::Skipped(error.summary()),
                        Err(error) => return Err(error),
                    }
                }
                Body::File(_) | Body::Packed(_) if self.languages.is_source_or_header(name) => {
                    self.fetch(archive.as_deref_mut(), &item, Source::LARGEST, room)?
                }
                Body::File(_) | Body::Packed(_) => {
                    Body::Skipped("it is not source code in a known language".into())
                }
                other => other.clone(),
            };
            out.push(item);
        }
        Ok(())
    }

    fn open_nested(
        &self,
        body: Body,
        item: &Item,
        nesting: usize,
        files_so_far: usize,
    ) -> Result<Archive> {
        let path = match body {
            Body::File(path) if nesting < MOST_NESTED_ZIPS => path,
            Body::Broken(error) => return Err(error),
            _ => {
                return Err(Error::input(format!(
                    "it is inside {MOST_NESTED_ZIPS} other zips, which is the limit"
                )));
            }
        };
        let archive = Archive::open(&path, item.name(), self.code_page)?;
        match members(&archive, None).len() + files_so_far {
            count if count > MOST_FILES => Err(Error::input(too_many(count))),
            _ => Ok(archive),
        }
    }

    /// Only a failure of the judge's own disk is an error.
    fn fetch(
        &self,
        archive: Option<&mut Archive>,
        item: &Item,
        limit: Size,
        room: &mut u64,
    ) -> Result<Body> {
        let (Body::Packed(member), Some(archive)) = (&item.body, archive) else {
            return Ok(item.body.clone());
        };
        if member.size <= limit && member.size.0 > *room {
            return Ok(Body::Broken(Error::input(format!(
                "the student's files come to more than {MOST_UNPACKED} unpacked"
            ))));
        }
        *room -= if member.size <= limit { member.size.0 } else { 0 };
        let path = (self.store)()?;
        match archive.extract(member, &path, limit) {
            Ok(()) => Ok(Body::File(path)),
            Err(error) if error.blame == Blame::Input => Ok(Body::Broken(error)),
            Err(error) => Err(error),
        }
    }
}

impl Item {
    fn new(parts: Vec<String>, body: Body) -> Self {
        let parts: Vec<_> = parts.iter().map(|part| text::composed(part)).collect();
        Self { shown: parts.join("/"), parts, body, problem: None, upload: 0 }
    }

    pub fn name(&self) -> &str {
        self.parts.last().map_or("", String::as_str)
    }

    pub fn is_code(&self) -> bool {
        matches!(self.body, Body::File(_) | Body::Broken(_))
    }

    pub fn is_routine(&self) -> bool {
        matches!(self.body, Body::Routine(_))
    }
}

pub fn is_zip(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

fn litter() -> Body {
    Body::Routine("it was left by a tool".into())
}

fn is_litter(name: &str, is_file: bool) -> bool {
    let is_built = name == "a.out"
        || [".exe", ".o", ".obj", ".pdb"].iter().any(|end| name.to_lowercase().ends_with(end));
    files::is_litter(name) || (is_file && is_built)
}

fn link() -> Body {
    Body::Skipped("it is a link or a device, and those are never followed".into())
}

fn too_many(count: usize) -> String {
    format!("it holds {count} files, over the limit of {MOST_FILES} for a student")
}

/// A folder of litter counts as one item. The members of a zip `within` another item continue its path.
fn members(archive: &Archive, within: Option<&Item>) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for member in &archive.members {
        let mut item = match &member.parts {
            None => Item::new(
                vec![member.name.clone()],
                Body::Skipped("its name leads out of the zip".into()),
            ),
            Some(parts) => {
                match (0..parts.len()).find(|&at| is_litter(&parts[at], at + 1 == parts.len())) {
                    Some(last) => Item::new(parts[..=last].into(), litter()),
                    None => Item::new(
                        parts.clone(),
                        if member.is_link { link() } else { Body::Packed(member.clone()) },
                    ),
                }
            }
        };
        if let Some(zip) = within {
            let (stem, above) = (
                zip.name()[..zip.name().len() - ".zip".len()].to_string(),
                &zip.parts[..zip.parts.len() - 1],
            );
            let parts = above.iter().cloned().chain([stem]).chain(item.parts).collect();
            item = Item {
                shown: format!("{}/{}", zip.shown, item.shown),
                parts,
                body: item.body,
                ..zip.clone()
            };
        }
        if member.is_repeated && !item.is_routine() {
            let body = Body::Skipped("the zip has it twice, and the later copy was taken".into());
            items.push(Item { body, ..item.clone() });
        }
        if !item.is_routine() || seen.insert(item.shown.clone()) {
            items.push(item);
        }
    }
    items
}

fn walk(folder: &Path, above: &[String]) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    for entry in files::list(folder)? {
        let (path, kind) = (entry.path(), entry.file_type().reading(&entry.path())?);
        let parts = [above, &[files::name_of(&path)]].concat();
        let body = match () {
            () if is_litter(&parts[above.len()], kind.is_file()) => litter(),
            () if kind.is_file() => Body::File(path),
            () if !kind.is_dir() => link(),
            () if path
                .read_dir()
                .is_err_and(|cause| cause.kind() == ErrorKind::PermissionDenied) =>
            {
                Body::Skipped("it may not be read; check its owner and permissions".into())
            }
            () if parts.len() > MOST_DEPTH => {
                Body::Skipped(format!("it is more than {MOST_DEPTH} folders deep"))
            }
            () => match walk(&path, &parts) {
                Ok(inside) if inside.len() > MOST_FILES && !above.is_empty() => {
                    Body::Skipped(too_many(inside.len()))
                }
                Ok(inside) if inside.is_empty() => {
                    // A student with an empty folder is still a student.
                    items.push(Item::new(
                        [&parts[..], &[String::new()]].concat(),
                        Body::Routine("it is empty".into()),
                    ));
                    continue;
                }
                Ok(inside) => {
                    items.extend(inside);
                    continue;
                }
                // Going on would count what is in it as not handed in.
                Err(error) => return Err(error),
            },
        };
        items.push(Item::new(parts, body));
    }
    Ok(items)
}
