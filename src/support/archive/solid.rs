//! Tar and 7z files, which can only be read from the start. Their members are copied, in one
//! pass, into an unnamed spool file from which they can be read in any order.

use std::collections::HashMap;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

use sevenz_rust2::{ArchiveReader, EntryDecision, Password};

use super::{Bounds, Entry, Format};
use crate::support::content::CHUNK;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;

/// The limit on a decoder's dictionary. The strongest presets of xz and 7-Zip need 64 and 256 MiB.
const DECODER_MEMORY_KIB: u32 = 320 * 1024;
/// The bytes allowed for each member's header, padding and long name in a tar.
const TAR_OVERHEAD: u64 = 2048;

pub struct Spool<'a> {
    pub file: File,
    pub entries: Vec<Entry>,
    /// How much has been unpacked, also after a failure.
    pub size: Size,
    /// How many members have been read, repeated ones included.
    count: usize,
    /// Each name's index in `entries`.
    index_by_name: HashMap<Vec<u8>, usize>,
    folder: &'a Path,
    display_name: &'a str,
    bounds: Bounds,
}

impl<'a> Spool<'a> {
    pub fn new(folder: &'a Path, display_name: &'a str, bounds: Bounds) -> Result<Self> {
        let file = tempfile::tempfile_in(folder).writing(folder)?;
        Ok(Self {
            file,
            entries: Vec::new(),
            size: Size(0),
            count: 0,
            index_by_name: HashMap::new(),
            folder,
            display_name,
            bounds,
        })
    }

    pub fn fill(&mut self, file: File, format: Format) -> Result<()> {
        let file = BufReader::new(file);
        match format {
            Format::SevenZip => self.fill_from_7z(file),
            Format::Gzip => self.fill_from_tar(flate2::bufread::MultiGzDecoder::new(file)),
            Format::Bzip2 => self.fill_from_tar(bzip2::bufread::MultiBzDecoder::new(file)),
            Format::Xz => {
                let decoder = lzma_rust2::XzReader::new_mem_limit(file, true, DECODER_MEMORY_KIB);
                self.fill_from_tar(decoder)
            }
            _ => self.fill_from_tar(file),
        }
    }

    fn fill_from_tar(&mut self, stream: impl Read) -> Result<()> {
        let longest = self.bounds.unpacked.0 + TAR_OVERHEAD * (self.bounds.members as u64 + 10);
        let mut tar = tar::Archive::new(stream.take(longest));
        let outcome = self.add_tar_members(&mut tar);
        let mut rest = tar.into_inner();
        // The checksum of a compressed stream is at its very end.
        let outcome = outcome.and_then(|()| {
            io::copy(&mut rest, &mut io::sink()).map(drop).map_err(|_| self.damaged())
        });
        self.size = self.size.max(Size(longest - rest.limit()));
        if rest.limit() == 0 { Err(self.too_large()) } else { outcome }
    }

    fn add_tar_members(&mut self, tar: &mut tar::Archive<impl Read>) -> Result<()> {
        for member in tar.entries().map_err(|_| self.damaged())? {
            let mut member = member.map_err(|_| self.damaged())?;
            let kind = member.header().entry_type();
            if kind.is_dir() || kind.is_pax_global_extensions() {
                continue;
            }
            let is_file = kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse();
            let name = member.path_bytes().into_owned();
            let size = Size(member.size());
            self.add(name, size, !is_file, &mut member)?;
        }
        Ok(())
    }

    fn fill_from_7z(&mut self, file: BufReader<File>) -> Result<()> {
        /// The high half of the attributes holds a Unix mode, and these are its bits for a link.
        const LINK_MODE: u32 = 0o12_0000;
        const TYPE_MASK: u32 = 0o17_0000;
        let memory = DECODER_MEMORY_KIB as usize;
        let mut reader = ArchiveReader::new_with_memory_limit(file, Password::empty(), memory)
            .map_err(|cause| self.unreadable_7z(cause))?;
        let mut added = Ok(());
        let read = reader.for_each_entries_with_decision(|member, bytes| {
            if !member.is_directory && !member.is_anti_item {
                let is_link = (member.windows_attributes >> 16) & TYPE_MASK == LINK_MODE;
                added = self.add(member.name.clone().into(), Size(member.size), is_link, bytes);
            }
            Ok(if added.is_ok() { EntryDecision::Continue } else { EntryDecision::Stop })
        });
        added.and(read.map_err(|cause| self.unreadable_7z(cause)))
    }

    fn add(&mut self, name: Vec<u8>, size: Size, is_link: bool, from: &mut dyn Read) -> Result<()> {
        const LONGEST_NAME: usize = 4096;
        if self.count >= self.bounds.members {
            return Err(self.bounds.too_many(self.display_name, None));
        }
        if self.size.0.saturating_add(size.0) > self.bounds.unpacked.0 {
            return Err(self.too_large());
        }
        if name.len() > LONGEST_NAME {
            return Err(self.damaged());
        }
        self.count += 1;
        let position = self.size.0;
        self.append(from, size)?;
        let entry = Entry { position, name: name.clone(), size, is_link, is_repeated: false };
        match self.index_by_name.get(&name) {
            // `tar -r` adds a newer version of a file at the end. A hard link adds nothing.
            Some(_) if is_link => {}
            Some(&index) => self.entries[index] = Entry { is_repeated: true, ..entry },
            None => {
                self.index_by_name.insert(name, self.entries.len());
                self.entries.push(entry);
            }
        }
        Ok(())
    }

    /// Copies exactly `size` bytes to the end of the spool file.
    fn append(&mut self, from: &mut dyn Read, size: Size) -> Result<()> {
        let mut from = from.take(size.0);
        let mut buffer = vec![0; CHUNK];
        while from.limit() > 0 {
            let Ok(count @ 1..) = from.read(&mut buffer) else { return Err(self.damaged()) };
            self.file.write_all(&buffer[..count]).writing(self.folder)?;
            self.size.0 += count as u64;
        }
        Ok(())
    }

    fn unreadable_7z(&self, cause: sevenz_rust2::Error) -> Error {
        use sevenz_rust2::Error::*;
        match cause {
            PasswordRequired | MaybeBadPassword(_) | UnsupportedCompressionMethod(_) => {
                self.unreadable("it has a password, or an unusual kind of compression")
            }
            MaxMemLimited { .. } => self.unreadable("it needs too much memory"),
            _ => self.damaged(),
        }
    }

    fn damaged(&self) -> Error {
        self.unreadable("it is damaged, cut short, or another kind of file")
    }

    fn too_large(&self) -> Error {
        let limit = self.bounds.unpacked;
        Error::input(format!("{} holds more than the limit of {limit}", self.display_name))
            .remedy("pack only the sources")
    }

    fn unreadable(&self, cause: impl Display) -> Error {
        Error::input(format!("{} cannot be unpacked: {cause}", self.display_name))
            .remedy("download it again, or pack it as a zip")
    }
}
