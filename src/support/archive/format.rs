//! Recognises an archive by its file name, and its format by its first bytes.

use std::fs::File;
use std::io::{self, Read, Seek};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Zip,
    Tar,
    /// Gzip, bzip2 and xz streams are taken to hold a tar.
    Gzip,
    Bzip2,
    Xz,
    SevenZip,
    /// A format that the judge cannot read, with its name.
    Other(&'static str),
}

/// Whatever people pack their work in, including formats that the judge cannot read.
const EXTENSIONS: [&str; 18] = [
    "zip", "tar", "gz", "tgz", "bz2", "tbz", "tbz2", "xz", "txz", "7z", "rar", "zipx", "zst", "lz",
    "lzma", "lzh", "alz", "egg",
];

impl Format {
    /// Goes by the contents alone, since people rename archives to get them past an upload form. A
    /// zip is identified by its end, so a file with no known start is tried as one.
    pub fn of(file: &mut File) -> io::Result<Self> {
        const TAR_MAGIC_OFFSET: usize = 257;
        let mut start = Vec::new();
        file.by_ref().take(512).read_to_end(&mut start)?;
        file.rewind()?;
        let is_tar = start.get(TAR_MAGIC_OFFSET..).is_some_and(|rest| rest.starts_with(b"ustar"));
        Ok(match start[..] {
            [b'P', b'K', 3, 4, ..] => Self::Zip,
            [0x1f, 0x8b, ..] => Self::Gzip,
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            [b'7', b'z', 0xbc, 0xaf, 0x27, 0x1c, ..] => Self::SevenZip,
            [b'R', b'a', b'r', b'!', 0x1a, 0x07, ..] => Self::Other("RAR"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Self::Other("Zstandard"),
            _ if is_tar => Self::Tar,
            [b'B', b'Z', b'h', ..] => Self::Bzip2,
            _ => Self::Zip,
        })
    }
}

/// `hw` for `hw.zip` and `hw.tar.gz`; `None` if the name is not an archive's.
pub fn stem(name: &str) -> Option<&str> {
    let (stem, extension) = name.rsplit_once('.')?;
    if !EXTENSIONS.contains(&extension.to_lowercase().as_str()) {
        return None;
    }
    // Browsers and Canvas put their ` (1)` or `-1` after the `.tar`.
    let is_tar = |inner: &str| {
        let is_suffix = |character: char| character.is_ascii_digit() || "- ()".contains(character);
        inner.trim_end_matches(is_suffix).eq_ignore_ascii_case("tar")
    };
    match stem.rsplit_once('.') {
        Some((before_tar, inner)) if is_tar(inner) => Some(before_tar),
        _ => Some(stem),
    }
}
