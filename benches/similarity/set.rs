//! The labelled programs: `07.cpp` is an original, and `07-renamed.cpp` is a copy of it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::judge::similarity::Submitted;

/// One or more folders of the set, taken as a class.
pub struct Folder {
    pub name: String,
    pub paths: Vec<PathBuf>,
    /// Each file's name and text, in the order of the names.
    pub files: Vec<(String, String)>,
}

pub struct Tally {
    /// Copies that were paired with their own original.
    pub found: usize,
    pub copies: usize,
    /// Flagged pairs that go back to different originals.
    pub mistaken: usize,
    pub independent: usize,
}

impl Folder {
    pub fn read(names: &[&str]) -> io::Result<Self> {
        let set = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/similarity/set");
        let paths: Vec<_> = names.iter().map(|name| set.join(name)).collect();
        let mut files = Vec::new();
        for path in &paths {
            for entry in fs::read_dir(path)? {
                let entry = entry?;
                let name = entry.file_name().to_string_lossy().into_owned();
                files.push((name, fs::read_to_string(entry.path())?));
            }
        }
        files.sort();
        Ok(Self { name: names.join(" and "), paths, files })
    }

    pub fn submissions(&self) -> Vec<Submitted<'_>> {
        let language = |name: &str| match name.rsplit('.').next() {
            Some("rs") => "rust",
            Some("cpp") => "cpp",
            _ => "c",
        };
        self.files.iter().map(|(name, text)| Submitted { language: language(name), text }).collect()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.files.len()).flat_map(|b| (0..b).map(move |a| (a, b)))
    }

    pub fn related(&self, a: usize, b: usize) -> bool {
        let number = |file: usize| self.files[file].0.split(['-', '.']).next();
        number(a) == number(b)
    }

    pub fn tally(&self, flagged: &[(usize, usize)]) -> Tally {
        let is_copy = |file: usize| self.files[file].0.contains('-');
        let copied = |&(a, b): &(usize, usize)| self.related(a, b) && is_copy(a) != is_copy(b);
        let independent = |&(a, b): &(usize, usize)| !self.related(a, b);
        Tally {
            found: flagged.iter().copied().filter(copied).count(),
            copies: self.pairs().filter(copied).count(),
            mistaken: flagged.iter().copied().filter(independent).count(),
            independent: self.pairs().filter(independent).count(),
        }
    }
}
