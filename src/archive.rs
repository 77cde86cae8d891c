//! Reads zip files that nobody vouches for. A member's name is only ever data:
//! the caller chooses where each member is written.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use encoding_rs::Encoding;
use zip::ZipArchive;

use crate::error::{Doing, Error, Result};
use crate::units::Size;
use crate::{files, text};

pub const LARGEST: Size = Size::mib(8192);
pub const MOST_MEMBERS: usize = 200_000;

pub struct Archive {
    zip: ZipArchive<BufReader<File>>,
    /// Its files and links, in its own order.
    pub members: Vec<Member>,
    /// The code page of its names, if they are not UTF-8.
    pub code_page: Option<&'static Encoding>,
}

#[derive(Clone)]
pub struct Member {
    index: usize,
    /// As written, for messages.
    pub name: String,
    /// `None` for a name that would lead out of the archive.
    pub parts: Option<Vec<String>>,
    /// As claimed.
    pub size: Size,
    pub is_link: bool,
    /// An earlier member has the same name, and cannot be read.
    pub is_repeated: bool,
}

impl Archive {
    /// `shown` stands for the file in messages. With no `code_page`, one is guessed from all the names together.
    pub fn open(path: &Path, shown: &str, code_page: Option<&'static Encoding>) -> Result<Self> {
        let damaged = |cause: zip::result::ZipError| {
            Error::input(format!("{shown} cannot be read as a zip: {cause}"))
                .remedy("download or pack it again")
        };
        let mut zip =
            ZipArchive::new(BufReader::new(files::open(path, LARGEST)?.0)).map_err(damaged)?;
        if zip.len() > MOST_MEMBERS {
            return Err(Error::input(format!(
                "{shown} holds {} files, over the limit of {MOST_MEMBERS}",
                zip.len()
            ))
            .remedy("unpack it, and remove what is not needed"));
        }
        let legacy: Vec<_> =
            zip.file_names_raw().filter(|name| str::from_utf8(name).is_err()).collect();
        let code_page = (!legacy.is_empty())
            .then(|| code_page.unwrap_or_else(|| text::code_page(&legacy.join(&b'\n'))));
        let repeated = repeated_names(path, zip.central_directory_start()).reading(path)?;
        let mut members = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(damaged)?;
            // Decoded before it is split: in Big5 a character can end in the byte of `\`.
            let name = match (str::from_utf8(entry.name_raw()), code_page) {
                (Err(_), Some(page)) => {
                    page.decode_without_bom_handling(entry.name_raw()).0.into_owned()
                }
                _ => String::from_utf8_lossy(entry.name_raw()).into_owned(),
            };
            if !name.ends_with(['/', '\\']) {
                members.push(Member {
                    index,
                    parts: parts_of(&name),
                    name,
                    size: Size(entry.size()),
                    is_link: entry.is_symlink(),
                    is_repeated: repeated.contains(entry.name_raw()),
                });
            }
        }
        Ok(Self { zip, members, code_page })
    }

    /// Writes a member as the file `to`; a link gives a file that holds its target.
    /// The blame is on the input unless the writing fails.
    pub fn extract(&mut self, member: &Member, to: &Path, limit: Size) -> Result<()> {
        let bad = |cause: &dyn std::fmt::Display| {
            Error::input(format!("{} cannot be unpacked: {cause}", member.name))
                .remedy("pack it again, with no password")
        };
        if member.size > limit {
            return Err(files::too_large(&member.name, member.size, limit));
        }
        let mut from =
            self.zip.by_index(member.index).map_err(|cause| bad(&cause))?.take(member.size.0 + 1);
        files::write(to, "")?;
        let (mut file, mut buffer) =
            (File::create(to).writing(to)?, vec![0; crate::content::CHUNK]);
        loop {
            match from.read(&mut buffer).map_err(|cause| bad(&cause))? {
                0 if from.limit() == 0 => return Err(bad(&"it is larger than it claims")),
                0 => return Ok(()),
                count => io::Write::write_all(&mut file, &buffer[..count]).writing(to)?,
            }
        }
    }
}

/// The `zip` crate shows only the last member of a name, so its directory is read again here.
fn repeated_names(path: &Path, directory: u64) -> io::Result<HashSet<Vec<u8>>> {
    let mut file = BufReader::new(File::open(path)?);
    file.seek(SeekFrom::Start(directory))?;
    let (mut seen, mut repeated, mut head) = (HashSet::new(), HashSet::new(), [0; 46]);
    while file.read_exact(&mut head).is_ok() && head.starts_with(b"PK\x01\x02") {
        let [name, extra, comment] =
            [28, 30, 32].map(|at| u16::from_le_bytes([head[at], head[at + 1]]));
        let mut name = vec![0; name.into()];
        file.read_exact(&mut name)?;
        file.seek_relative(i64::from(extra) + i64::from(comment))?;
        repeated.extend(seen.replace(name));
    }
    Ok(repeated)
}

/// Windows writes `\` between folders.
fn parts_of(name: &str) -> Option<Vec<String>> {
    let parts: Vec<_> = name.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
    let rooted = name.starts_with(['/', '\\']) || matches!(parts.first()?.as_bytes(), [_, b':']);
    let safe = !rooted && !parts.contains(&"..") && !name.contains('\0');
    safe.then(|| parts.into_iter().map(String::from).collect())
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
