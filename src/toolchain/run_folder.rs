//! The private folder in which one run of a program finds its files, and leaves its output.
//!
//! Students test on Windows, where the case of a name does not matter. So each file that is given
//! has a link for every other spelling that the program may use, and the output is looked for
//! under any spelling.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;

use rustix::fs::{Mode, OFlags};
use tempfile::TempDir;

use super::{Call, Host};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;

/// How many unusual spellings of one part of a name are taken from a source.
const MOST_FROM_SOURCE: usize = 4;

pub struct RunFolder<'a> {
    host: &'a Host,
    folder: TempDir,
    /// The names that were there before the run.
    given: BTreeSet<OsString>,
    /// How often the disk had been found full before the run.
    times_full: usize,
}

/// What a program left under the name of its output.
pub enum Written {
    File(Content),
    /// `instead` is some other file that it made.
    Nothing {
        instead: Option<String>,
    },
    /// A link, a folder or the like, which is not followed.
    NotPlain,
    /// Two files that are not empty, and whose names differ only in case.
    Twice([String; 2]),
}

impl<'a> RunFolder<'a> {
    /// The program gets copies of `contents`, which it may change.
    pub fn new<'n>(
        host: &'a Host,
        call: &Call,
        contents: impl Iterator<Item = Result<(&'n str, Content)>>,
    ) -> Result<Self> {
        let (times_full, folder) = (host.scratch.times_found_full(), host.scratch.folder()?);
        let root = folder.path();
        let mut names = BTreeSet::new();
        for file in contents {
            let (path, content) = file?;
            content.save(&root.join(path))?;
            names.extend(path.split('/').next());
        }
        // An interpreter's command names the program's files as if they were in the current folder.
        if !call.source().language.run.is_empty() {
            for entry in files::list(call.program_folder())? {
                let name = entry.file_name();
                if let Some(name) = name.to_str().filter(|name| names.contains(name)) {
                    let cause = format!("the program and its test both have a file {name}");
                    return Err(Error::judge(cause).remedy("rename the program's file"));
                }
                // A script may look for files beside itself, once it has followed any link.
                match name.to_str().and_then(|name| call.source().files().get(name)) {
                    Some(text) => files::write(&root.join(name), text)?,
                    None => symlink(entry.path(), root.join(name)).writing(root)?,
                }
            }
        }
        let code: String = call.source().files().values().map(String::as_str).collect();
        for name in names {
            for spelling in spellings(name, &code) {
                match symlink(name, root.join(spelling)) {
                    Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                    linked => linked.writing(root)?,
                }
            }
        }
        let given = files::list(root)?.iter().map(fs::DirEntry::file_name).collect();
        Ok(Self { host, folder, given, times_full })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Fails if the disk may have been full during the run, and so may have cut the output short.
    /// Another run may have filled it, and have given the room back since.
    pub fn check_had_room(&self) -> Result<()> {
        self.host.scratch.look_for_room()?;
        if self.host.scratch.times_found_full() == self.times_full {
            return Ok(());
        }
        Err(Error::judge("the disk had no room for a program's files")
            .remedy("make room, or set TMPDIR to a folder that has some, and run again"))
    }

    /// To be called once the program has ended. The content outlives the folder.
    pub fn written(&self, name: &str) -> Result<Written> {
        let mut made = files::list(self.path())?;
        made.retain(|entry| !self.given.contains(&entry.file_name()));
        let (outputs, others): (Vec<_>, Vec<_>) =
            made.iter().partition(|entry| entry.file_name().eq_ignore_ascii_case(name));
        let mut found: Option<(String, Content)> = None;
        for path in outputs.into_iter().map(fs::DirEntry::path) {
            let Some(content) = open_plain(&path).reading(&path)? else {
                return Ok(Written::NotPlain);
            };
            match found.take_if(|_| content.len() > 0) {
                Some((first, earlier)) if earlier.len() > 0 => {
                    return Ok(Written::Twice([first, files::name_of(&path)]));
                }
                _ => found = found.or(Some((files::name_of(&path), content))),
            }
        }
        let instead = others.first().map(|entry| files::name_of(&entry.path()));
        Ok(found.map_or(Written::Nothing { instead }, |(_, content)| Written::File(content)))
    }
}

/// `None` unless the path is a regular file's only name.
fn open_plain(path: &Path) -> io::Result<Option<Content>> {
    let is_plain = |metadata: &fs::Metadata| metadata.is_file() && metadata.nlink() == 1;
    if !is_plain(&path.symlink_metadata()?) {
        return Ok(None);
    }
    // A program that calls `open` with no mode makes a file that may not be readable.
    fs::set_permissions(path, Permissions::from_mode(0o600))?;
    let flags = OFlags::RDONLY | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let file = File::from(rustix::fs::open(path, flags, Mode::empty())?);
    let metadata = file.metadata()?;
    Ok(is_plain(&metadata).then(|| Content::of_file(file, metadata.len())))
}

/// The stem and the extension are spelled apart, since a source may join them: `TASK ".INP"`.
fn spellings(name: &str, code: &str) -> Vec<String> {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let extensions = spellings_of_part(extension, code);
    let with_each_extension = |stem: String| {
        extensions.iter().map(|extension| format!("{stem}{extension}")).collect::<Vec<_>>()
    };
    spellings_of_part(stem, code).into_iter().flat_map(with_each_extension).collect()
}

/// The part as it is, in lower and in upper case, and as `code` has it.
fn spellings_of_part(part: &str, code: &str) -> BTreeSet<String> {
    let lower = part.to_ascii_lowercase();
    let mut all = BTreeSet::from([part.into(), lower.clone(), part.to_ascii_uppercase()]);
    if lower != part.to_ascii_uppercase() {
        let most = all.len() + MOST_FROM_SOURCE;
        for (start, _) in code.to_ascii_lowercase().match_indices(&lower) {
            if all.len() < most {
                all.insert(code[start..][..part.len()].into());
            }
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_spelled_in_each_case_and_as_the_source_joins_it() {
        let all = spellings("SUM.INP", "#define TASK \"Sum\"\nfreopen(TASK \".Inp\", \"é\")");
        assert_eq!(all.len(), 9);
        for name in ["sum.inp", "SUM.inp", "sum.INP", "Sum.Inp"] {
            assert!(all.contains(&name.into()), "{name}");
        }
        assert_eq!(spellings("01", "01"), ["01"]);
    }
}
