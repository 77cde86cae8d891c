//! Opens a class's download, and puts one student's sources on disk at a time.
//!
//! A member of an archive is written under a number, never under its own name.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::inventory::{self, Body, Item};
use super::pasted;
use crate::support::archive::{Archive, Bounds};
use crate::support::error::{Blame, Error, Result};
use crate::support::units::Size;
use crate::support::{files, text};
use crate::toolchain::project::Project;
use crate::toolchain::{Languages, Source};

/// For one student.
const MOST_UNPACKED: Size = Size::mib(512);
const MOST_NESTED_ARCHIVES: usize = 3;
/// Of a text file that is only looked into.
const LARGEST_TEXT: Size = Size::kib(256);

pub struct Download<'a> {
    /// `None` for a folder.
    archive: Option<Archive>,
    unpacker: Unpacker<'a>,
}

struct Unpacker<'a> {
    languages: &'a Languages,
    code_page: Option<&'static Encoding>,
    scratch: &'a Path,
    written: usize,
    /// How many more bytes may be unpacked for the current student.
    room: u64,
}

impl<'a> Download<'a> {
    pub fn open(
        root: &Path,
        languages: &'a Languages,
        code_page: Option<&'static Encoding>,
        scratch: &'a Path,
    ) -> Result<(Self, Vec<Item>)> {
        let unpacker = Unpacker { languages, code_page, scratch, written: 0, room: 0 };
        if root.is_dir() {
            return Ok((Self { archive: None, unpacker }, inventory::of_folder(root, &[])?));
        }
        let (shown, mut bounds) = (root.display().to_string(), Bounds::WIDEST);
        let archive = Archive::open_any(root, &shown, code_page, &mut bounds, scratch)?;
        let items = inventory::of_archive(&archive);
        Ok((Self { archive: Some(archive), unpacker }, items))
    }

    pub fn is_archive(&self) -> bool {
        self.archive.is_some()
    }

    /// The code page that was guessed for the names in the class's archive.
    pub fn guessed_code_page(&self) -> Option<&'static Encoding> {
        self.archive.as_ref()?.code_page.filter(|_| self.unpacker.code_page.is_none())
    }

    /// The text of a small file.
    pub fn peek(&mut self, item: &Item) -> Option<String> {
        self.unpacker.room = MOST_UNPACKED.0;
        self.unpacker.text(self.archive.as_mut(), item, LARGEST_TEXT).ok()?
    }

    pub fn bytes(&mut self, item: &Item, limit: Size) -> Result<Vec<u8>> {
        self.unpacker.room = MOST_UNPACKED.0;
        let path = self.unpacker.fetch(self.archive.as_mut(), item, limit)?;
        files::read(&path, limit).map_err(Error::on_input)
    }

    /// Puts one student's sources on disk, and replaces each archive by its members.
    pub fn unpack(&mut self, items: Vec<Item>) -> Result<Vec<Item>> {
        let mut unpacked = Vec::new();
        self.unpacker.room = MOST_UNPACKED.0;
        self.unpacker.unpack(&mut unpacked, self.archive.as_mut(), items, 0)?;
        Ok(unpacked)
    }
}

/// In all of these, only a failure of the judge's own disk is an error.
impl Unpacker<'_> {
    fn unpack(
        &mut self,
        out: &mut Vec<Item>,
        mut archive: Option<&mut Archive>,
        items: Vec<Item>,
        nesting: usize,
    ) -> Result<()> {
        for mut item in items {
            let archive = archive.as_deref_mut();
            if item.body.reason().is_some() {
                // It is already settled.
            } else if item.is_archive() {
                match self.open_nested(archive, &item, nesting, out.len()) {
                    Ok(mut nested) => {
                        let members = item.members(&nested);
                        self.unpack(out, Some(&mut nested), members, nesting + 1)?;
                        continue;
                    }
                    Err(error) => item.body = unopened(error)?,
                }
            } else if self.languages.is_source_or_header(item.name()) {
                item.body = self.source(archive, &item)?;
            } else if item.name() == pasted::PAGE {
                self.unpack_pasted(archive, &mut item)?;
            } else {
                let is_plain_text =
                    item.name().rsplit_once('.').is_none_or(|(_, end)| end == "txt");
                let text =
                    if is_plain_text { self.text(archive, &item, LARGEST_TEXT)? } else { None };
                item.body = self.foreign(&text.unwrap_or_default())?;
            }
            out.push(item);
        }
        Ok(())
    }

    fn open_nested(
        &mut self,
        outer: Option<&mut Archive>,
        item: &Item,
        nesting: usize,
        files_so_far: usize,
    ) -> Result<Archive> {
        if nesting >= MOST_NESTED_ARCHIVES {
            let limit =
                format!("it is inside {MOST_NESTED_ARCHIVES} other zips, which is the limit");
            return Err(Error::input(limit));
        }
        let path = self.fetch(outer, item, MOST_UNPACKED)?;
        let mut bounds = Bounds { members: Project::MOST_FILES, unpacked: Size(self.room) };
        let opened = Archive::open_any(&path, "it", self.code_page, &mut bounds, self.scratch);
        self.room = bounds.unpacked.0;
        let archive = opened?;
        match inventory::of_archive(&archive).len() + files_so_far {
            count if count > Project::MOST_FILES => Err(Error::input(inventory::too_many(count))),
            _ => Ok(archive),
        }
    }

    fn source(&mut self, archive: Option<&mut Archive>, item: &Item) -> Result<Body> {
        match &item.body {
            Body::Packed(member) if member.size > Source::LARGEST => {
                Ok(Body::TooLarge(files::too_large(&member.name, member.size, Source::LARGEST)))
            }
            _ => self.fetch(archive, item, Source::LARGEST).map(Body::File).or_else(unopened),
        }
    }

    /// Keeps a text that is a program, as the instructor may choose to have it judged.
    fn foreign(&mut self, text: &str) -> Result<Body> {
        let program = pasted::extension_for(text).map(|extension| (self.new_path(), extension));
        if let Some((path, _)) = &program {
            files::write(path, text)?;
        }
        Ok(Body::Foreign { may_be_work: program.is_some(), program })
    }

    /// Makes a source file of a page whose text is a program in a known language.
    fn unpack_pasted(&mut self, archive: Option<&mut Archive>, item: &mut Item) -> Result<()> {
        let Some(page) = self.text(archive, item, Source::LARGEST)? else {
            item.body = Body::Unopened("the page is damaged, or too large".into());
            return Ok(());
        };
        let code = pasted::text_of(&page);
        let Some(extension) = pasted::extension_for(&code) else {
            item.body = match code.trim() {
                "" => Body::Skipped("it is empty".into()),
                text => {
                    Body::Foreign { may_be_work: pasted::may_be_code_or_link(text), program: None }
                }
            };
            return Ok(());
        };
        let path = self.new_path();
        files::write(&path, code)?;
        item.parts = [item.folders(), &[format!("onlinetext.{extension}")]].concat();
        (item.body, item.origin.is_pasted) = (Body::File(path), true);
        Ok(())
    }

    /// `None` if it is over the limit, or cannot be read.
    fn text(
        &mut self,
        archive: Option<&mut Archive>,
        item: &Item,
        limit: Size,
    ) -> Result<Option<String>> {
        match self.fetch(archive, item, limit) {
            Ok(path) => Ok(files::read(&path, limit).ok().map(|bytes| text::decode(&bytes))),
            Err(error) if error.blame == Blame::Input => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Where the item is on disk, after unpacking it if need be.
    fn fetch(
        &mut self,
        archive: Option<&mut Archive>,
        item: &Item,
        limit: Size,
    ) -> Result<PathBuf> {
        let (member, archive) = match (&item.body, archive) {
            (Body::File(path), _) => return Ok(path.clone()),
            (Body::Packed(member), Some(archive)) => (member, archive),
            _ => return Err(Error::input(format!("{} is not a file", item.shown))),
        };
        if member.size <= limit {
            self.room = self.room.checked_sub(member.size.0).ok_or_else(|| {
                Error::input(format!(
                    "the student's files come to more than {MOST_UNPACKED} unpacked"
                ))
            })?;
        }
        let path = self.new_path();
        archive.extract(member, &path, limit).map(|()| path)
    }

    fn new_path(&mut self) -> PathBuf {
        self.written += 1;
        self.scratch.join(format!("unpacked/{}", self.written))
    }
}

fn unopened(error: Error) -> Result<Body> {
    if error.blame == Blame::Input { Ok(Body::Unopened(error.summary())) } else { Err(error) }
}
