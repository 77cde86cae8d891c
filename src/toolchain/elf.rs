//! Reads the segments and the symbols of a 64-bit, little-endian ELF file.

use std::collections::HashSet;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;

use crate::support::units::Size;

const MAGIC: &[u8; 6] = b"\x7fELF\x02\x01";
/// The kind of segment that names the dynamic loader.
const PT_INTERP: u64 = 3;
/// The kind of section that holds the symbol table.
const SHT_SYMTAB: u64 = 2;
const SYMBOL_BYTES: usize = 24;
/// The bits of a symbol's `st_other` that give its visibility, which is 0 unless it is restricted.
const VISIBILITY: u64 = 3;
/// The source decides how large its symbol table is.
const MOST_READ: Size = Size::mib(16);

/// A field of a header or of a table's entry: its offset there, and its size.
#[derive(Clone, Copy)]
struct Field(usize, usize);

const FILE_HEADER_BYTES: u64 = 64;
/// For each table, the file header's fields with its offset, its entries' size and their count.
const SEGMENT_TABLE: [Field; 3] = [Field(32, 8), Field(54, 2), Field(56, 2)];
const SECTION_TABLE: [Field; 3] = [Field(40, 8), Field(58, 2), Field(60, 2)];
const P_TYPE: Field = Field(0, 4);
const P_MEMSZ: Field = Field(40, 8);
const SH_TYPE: Field = Field(4, 4);
const SH_OFFSET: Field = Field(24, 8);
const SH_SIZE: Field = Field(32, 8);
const SH_LINK: Field = Field(40, 4);
const ST_NAME: Field = Field(0, 4);
const ST_OTHER: Field = Field(5, 1);

pub struct Elf {
    segments: Vec<Segment>,
}

struct Segment {
    kind: u64,
    in_memory: Size,
}

impl Elf {
    pub fn read(path: &Path) -> Option<Self> {
        let segment = |entry: &Vec<u8>| {
            Some(Segment { kind: P_TYPE.of(entry)?, in_memory: Size(P_MEMSZ.of(entry)?) })
        };
        let entries = read_table(&File::open(path).ok()?, SEGMENT_TABLE)?;
        Some(Self { segments: entries.iter().map(segment).collect::<Option<_>>()? })
    }

    pub fn largest_segment(&self) -> Option<Size> {
        self.segments.iter().map(|segment| segment.in_memory).max()
    }

    pub fn has_loader(&self) -> bool {
        self.segments.iter().any(|segment| segment.kind == PT_INTERP)
    }
}

/// Whether a hidden symbol has one of these names. `None` if the symbols cannot be read.
pub fn hides_any(path: &Path, names: &[&str]) -> Option<bool> {
    let file = File::open(path).ok()?;
    let sections = read_table(&file, SECTION_TABLE)?;
    let contents = |section: &[u8]| read(&file, SH_OFFSET.of(section)?, SH_SIZE.of(section)?);
    let symbol_table = sections.iter().find(|section| SH_TYPE.of(section) == Some(SHT_SYMTAB))?;
    let strings = contents(sections.get(SH_LINK.of(symbol_table)? as usize)?)?;

    let names: HashSet<_> = names.iter().map(|name| name.as_bytes()).collect();
    for symbol in contents(symbol_table)?.chunks(SYMBOL_BYTES) {
        if ST_OTHER.of(symbol)? & VISIBILITY != 0 {
            let name = strings.get(ST_NAME.of(symbol)? as usize..)?;
            if names.contains(&name[..memchr::memchr(0, name)?]) {
                return Some(true);
            }
        }
    }
    Some(false)
}

impl Field {
    fn of(self, entry: &[u8]) -> Option<u64> {
        let Self(offset, size) = self;
        let mut value = [0; 8];
        value[..size].copy_from_slice(entry.get(offset..offset + size)?);
        Some(u64::from_le_bytes(value))
    }
}

/// The entries of [`SEGMENT_TABLE`] or [`SECTION_TABLE`].
fn read_table(file: &File, [offset, entry_size, count]: [Field; 3]) -> Option<Vec<Vec<u8>>> {
    let header = read(file, 0, FILE_HEADER_BYTES).filter(|header| header.starts_with(MAGIC))?;
    let entry_size = entry_size.of(&header)?;
    let table = read(file, offset.of(&header)?, entry_size * count.of(&header)?)?;
    Some(table.chunks(entry_size.max(1) as usize).map(Vec::from).collect())
}

fn read(file: &File, offset: u64, size: u64) -> Option<Vec<u8>> {
    let mut bytes = (size <= MOST_READ.0).then(|| vec![0; size as usize])?;
    file.read_exact_at(&mut bytes, offset).ok()?;
    Some(bytes)
}
