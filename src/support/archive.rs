//! Reads untrusted archives: zip, tar (plain or compressed) and 7z. A member's name is never used
//! as a path here: the caller chooses where each member is written.

mod format;
mod solid;
mod zipped;

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

use encoding_rs::Encoding;

pub use format::stem;

use crate::support::content::CHUNK;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;
use crate::support::{files, text};
use format::Format;
use solid::Spool;

/// The limit on the size of an archive, and on all that is unpacked from it.
pub const LARGEST: Size = Size::mib(8192);
pub const MOST_MEMBERS: usize = 200_000;

pub struct Archive {
    store: Store,
    /// The archive's files and links, in its own order.
    pub members: Vec<Member>,
    /// The code page of the members' names, if they are not UTF-8.
    pub code_page: Option<&'static Encoding>,
}

/// Where the members' bytes are read from: the zip itself, or the file that a tar or 7z was
/// unpacked into.
enum Store {
    Zip(zipped::Zip),
    Spool(File),
}

#[derive(Clone)]
pub struct Member {
    /// The member's index in a zip, or its offset in a spool.
    position: u64,
    /// The name as the archive has it, for messages.
    pub name: String,
    /// The name split at its slashes. `None` for a name that would lead out of the archive.
    pub parts: Option<Vec<String>>,
    /// The size that the archive claims.
    pub size: Size,
    pub is_link: bool,
    /// Whether an earlier member has the same name. That earlier one cannot be read.
    pub is_repeated: bool,
}

/// A member whose name is not yet decoded.
struct Entry {
    position: u64,
    name: Vec<u8>,
    size: Size,
    is_link: bool,
    is_repeated: bool,
}

/// How much may be unpacked from an archive that has to be read whole.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub members: usize,
    pub unpacked: Size,
}

impl Bounds {
    pub const WIDEST: Self = Self { members: MOST_MEMBERS, unpacked: LARGEST };

    fn too_many(self, display_name: &str, count: Option<usize>) -> Error {
        let count = count.map_or("too many".into(), |count| count.to_string());
        Error::input(format!(
            "{display_name} holds {count} files, over the limit of {}",
            self.members
        ))
        .remedy("unpack it, and remove what is not needed")
    }
}

impl Entry {
    /// `None` for a folder.
    fn decode(self, code_page: Option<&'static Encoding>) -> Option<Member> {
        let Self { position, name, size, is_link, is_repeated } = self;
        // The name is decoded before it is split: in Big5 a character can end in the byte of `\`.
        let name = match (str::from_utf8(&name), code_page) {
            (Err(_), Some(page)) => page.decode_without_bom_handling(&name).0.into_owned(),
            _ => String::from_utf8_lossy(&name).into_owned(),
        };
        if name.ends_with(['/', '\\']) {
            return None;
        }
        Some(Member { position, parts: parts_of(&name), name, size, is_link, is_repeated })
    }
}

impl Archive {
    /// Opens a zip. `display_name` stands for the file in messages. With no `code_page`, one is
    /// guessed from all the names together.
    pub fn open(
        path: &Path,
        display_name: &str,
        code_page: Option<&'static Encoding>,
    ) -> Result<Self> {
        let (file, _) = files::open(path, LARGEST)?;
        let (zip, entries) = zipped::list(file, path, display_name)?;
        Ok(Self::new(Store::Zip(zip), entries, code_page))
    }

    /// Opens an archive of any format. A tar or 7z is unpacked at once, into a file in `scratch`,
    /// and what that takes is subtracted from `bounds.unpacked` even if it fails.
    pub fn open_any(
        path: &Path,
        display_name: &str,
        code_page: Option<&'static Encoding>,
        bounds: &mut Bounds,
        scratch: &Path,
    ) -> Result<Self> {
        let (mut file, _) = files::open(path, LARGEST).map_err(Error::on_input)?;
        match Format::of(&mut file).reading(path)? {
            Format::Zip => Self::open(path, display_name, code_page),
            Format::Other(format) => Err(Error::input(format!(
                "{display_name} is a {format} archive, which cannot be opened"
            ))
            .remedy("pack it as a zip, tar or 7z")),
            format => {
                let mut spool = Spool::new(scratch, display_name, *bounds)?;
                let filled = spool.fill(file, format);
                bounds.unpacked.0 = bounds.unpacked.0.saturating_sub(spool.size.0);
                filled.map(|()| Self::new(Store::Spool(spool.file), spool.entries, code_page))
            }
        }
    }

    fn new(store: Store, entries: Vec<Entry>, code_page: Option<&'static Encoding>) -> Self {
        let names = entries.iter().map(|entry| entry.name.as_slice());
        let legacy: Vec<_> = names.filter(|name| str::from_utf8(name).is_err()).collect();
        let guess = || text::code_page(&legacy.join(&b'\n'));
        let code_page = (!legacy.is_empty()).then(|| code_page.unwrap_or_else(guess));
        let members = entries.into_iter().filter_map(|entry| entry.decode(code_page)).collect();
        Self { store, members, code_page }
    }

    /// Writes a member as the file `to`; a link in a zip gives a file that holds its target. A
    /// failure to write is the judge's fault, and any other is the input's.
    pub fn extract(&mut self, member: &Member, to: &Path, limit: Size) -> Result<()> {
        let unreadable = |cause: &dyn std::fmt::Display| {
            Error::input(format!("{} cannot be unpacked: {cause}", member.name))
                .remedy("pack it again, with no password")
        };
        if member.size > limit {
            return Err(files::too_large(&member.name, member.size, limit));
        }
        let from: Box<dyn Read + '_> = match &mut self.store {
            Store::Zip(zip) => Box::new(
                zip.by_index(member.position as usize).map_err(|cause| unreadable(&cause))?,
            ),
            Store::Spool(spool) => {
                spool.seek(SeekFrom::Start(member.position)).doing("read an unpacked archive")?;
                Box::new(spool.take(member.size.0))
            }
        };
        // One byte more than the claimed size shows whether the claim is false.
        let mut from = from.take(member.size.0 + 1);
        // This makes the folders above the file.
        files::write(to, "")?;
        let mut file = File::create(to).writing(to)?;
        let mut buffer = vec![0; CHUNK];
        loop {
            match from.read(&mut buffer).map_err(|cause| unreadable(&cause))? {
                0 if from.limit() == 0 => return Err(unreadable(&"it is larger than it claims")),
                0 => return Ok(()),
                count => file.write_all(&buffer[..count]).writing(to)?,
            }
        }
    }
}

/// Splits a name at `/`, or at the `\` that Windows writes. `None` if the name is empty or could
/// lead out of the folder that it is unpacked in.
fn parts_of(name: &str) -> Option<Vec<String>> {
    let parts: Vec<_> = name.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
    let has_drive = matches!(parts.first()?.as_bytes(), [_, b':']);
    let is_absolute = has_drive || name.starts_with(['/', '\\']);
    let is_safe = !is_absolute && !parts.contains(&"..") && !name.contains('\0');
    is_safe.then(|| parts.into_iter().map(String::from).collect())
}

#[cfg(test)]
mod tests {
    use std::path::{Component, PathBuf};

    use proptest::prelude::*;

    use super::parts_of;

    #[test]
    fn either_slash_separates_folders_and_no_name_leads_out() {
        assert_eq!(parts_of("./a\\b//c.cpp").unwrap(), ["a", "b", "c.cpp"]);
        for name in ["../a", "a/../../b", "a\\..\\b", "/etc/a", "\\a", "C:\\a", "", "a\0"] {
            assert_eq!(parts_of(name), None, "{name}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(5000))]

        #[test]
        fn the_parts_of_any_name_are_plain_names(name in r"([./\\:a\x00ก ]|\.\.){0,10}") {
            if let Some(parts) = parts_of(&name) {
                let path: PathBuf = parts.iter().collect();
                prop_assert!(path.components().all(|part| matches!(part, Component::Normal(_))));
                prop_assert_eq!(path.components().count(), parts.len());
                prop_assert_eq!(parts_of(&parts.join("/")), Some(parts));
            }
        }
    }
}
