//! Reads the program headers of a 64-bit, little-endian ELF file.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;

use crate::support::units::Size;

const MAGIC: &[u8; 6] = b"\x7fELF\x02\x01";
/// The kind of segment that names the dynamic loader.
const PT_INTERP: u64 = 3;

pub struct Elf {
    segments: Vec<Segment>,
}

struct Segment {
    kind: u64,
    in_memory: Size,
}

impl Elf {
    pub fn read(path: &Path) -> Option<Self> {
        let file = File::open(path).ok()?;
        let number = |offset: u64, bytes: usize| {
            let mut value = [0; 8];
            file.read_exact_at(&mut value[..bytes], offset).ok()?;
            Some(u64::from_le_bytes(value))
        };
        if !number(0, MAGIC.len())?.to_le_bytes().starts_with(MAGIC) {
            return None;
        }
        let (table, entry_size, count) = (number(32, 8)?, number(54, 2)?, number(56, 2)?);
        let segment = |index: u64| {
            let start = table.checked_add(index * entry_size)?;
            Some(Segment { kind: number(start, 4)?, in_memory: Size(number(start + 40, 8)?) })
        };
        Some(Self { segments: (0..count).map(segment).collect::<Option<_>>()? })
    }

    pub fn largest_segment(&self) -> Option<Size> {
        self.segments.iter().map(|segment| segment.in_memory).max()
    }

    pub fn has_loader(&self) -> bool {
        self.segments.iter().any(|segment| segment.kind == PT_INTERP)
    }
}
