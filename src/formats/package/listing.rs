//! Lists the files of a folder or a zip, within limits, following only links that stay inside.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::problem::LARGEST_TEST;
use crate::support::archive::{Archive, LARGEST, MOST_MEMBERS};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::units::Size;

const DEEPEST: usize = 16;

/// Where each file really is, by its path in the package.
type Files = BTreeMap<String, PathBuf>;

/// Counts as it goes, since links can make a small package stand for a huge one.
struct Listing<'a> {
    shown: &'a str,
    files: Files,
    entries: usize,
    bytes: u64,
}

/// `root` has no link in it.
pub fn of_folder(root: &Path, shown: &str) -> Result<Files> {
    let mut listing = Listing::new(shown);
    let mut waiting = vec![(String::new(), root.to_path_buf())];
    while let Some((prefix, folder)) = waiting.pop() {
        for entry in files::list(&folder).map_err(Error::on_input)? {
            let name = files::name_of(&entry.path());
            if is_ignored(&name) {
                continue;
            }
            let path = format!("{prefix}{name}");
            let real = entry.path().canonicalize().ok().filter(|real| real.starts_with(root));
            let real = real.ok_or_else(|| listing.bad_link(&path))?;
            let metadata = real.metadata().reading(&real).map_err(Error::on_input)?;
            listing.count(&path, metadata.len())?;
            if metadata.is_dir() {
                waiting.push((path + "/", real));
            } else {
                listing.add(path, real)?;
            }
        }
    }
    Ok(listing.files)
}

/// Members are unpacked under numbers, so no name in the zip is ever a path on disk.
pub fn of_zip(zip: &Path, shown: &str, scratch: &Path) -> Result<Files> {
    let mut archive = Archive::open(zip, shown, None).map_err(|error| {
        error.on_input().remedy("give a package's folder or zip, or a folder of tests")
    })?;
    let (mut listing, mut wanted) = (Listing::new(shown), Vec::new());
    for member in archive.members.clone() {
        let parts = member.parts.as_ref().ok_or_else(|| {
            Error::input(format!("{shown} holds `{}`, which leads out of it", member.name))
                .remedy("pack it again from inside the package's folder")
        })?;
        if !parts.iter().any(|part| is_ignored(part)) {
            listing.count(&parts.join("/"), member.size.0)?;
            wanted.push((parts.join("/"), member));
        }
    }
    let mut links = BTreeMap::new();
    for (number, (path, member)) in wanted.into_iter().enumerate() {
        let real = scratch.join(number.to_string());
        archive.extract(&member, &real, LARGEST_TEST)?;
        if member.is_link {
            let target = files::read(&real, Size::kib(4)).ok();
            let target = target.and_then(|target| resolve(&path, str::from_utf8(&target).ok()?));
            links.insert(path.clone(), target.ok_or_else(|| listing.bad_link(&path))?);
        } else {
            listing.add(path, real)?;
        }
    }
    listing.follow(links)?;
    Ok(listing.files)
}

impl<'a> Listing<'a> {
    fn new(shown: &'a str) -> Self {
        Self { shown, files: Files::new(), entries: 0, bytes: 0 }
    }

    fn count(&mut self, path: &str, bytes: u64) -> Result<()> {
        (self.entries, self.bytes) = (self.entries + 1, self.bytes.saturating_add(bytes));
        let limit = match () {
            () if self.entries > MOST_MEMBERS => format!("{MOST_MEMBERS} files"),
            () if self.bytes > LARGEST.0 => LARGEST.to_string(),
            () if path.matches('/').count() > DEEPEST => format!("{DEEPEST} levels of folders"),
            () => return Ok(()),
        };
        Err(Error::input(format!("{} holds more than {limit}", self.shown))
            .remedy("check that it is one problem, with no link that leads back to its own folder"))
    }

    fn add(&mut self, path: String, real: PathBuf) -> Result<()> {
        let twice = Error::input(format!("{} holds {path} twice", self.shown));
        self.files.insert(path, real).map_or(Ok(()), |_| Err(twice.remedy("remove one of them")))
    }

    /// Gives each link the files of its target, once the links at or below that have theirs.
    fn follow(&mut self, mut links: BTreeMap<String, String>) -> Result<()> {
        for _ in 0..DEEPEST {
            for (link, target) in links.clone() {
                let below = format!("{target}/")..format!("{target}0");
                if links.range(below.clone()).next().is_some() {
                    continue;
                }
                let found =
                    self.files.get_key_value(&target).into_iter().chain(self.files.range(below));
                let copies: Vec<_> = found
                    .map(|(path, real)| (format!("{link}{}", &path[target.len()..]), real.clone()))
                    .collect();
                for (path, real) in copies {
                    links.remove(&link);
                    self.count(&path, real.metadata().reading(&real)?.len())?;
                    self.add(path, real)?;
                }
            }
        }
        links.keys().next().map_or(Ok(()), |link| Err(self.bad_link(link)))
    }

    fn bad_link(&self, path: &str) -> Error {
        Error::input(format!(
            "{}/{path} is a link that leads to nothing in the package",
            self.shown
        ))
        .remedy("put the file itself there")
    }
}

/// The path in the zip that a link names, if it stays inside.
fn resolve(link: &str, target: &str) -> Option<String> {
    let mut parts: Vec<_> = link.split('/').collect();
    parts.pop().filter(|_| !target.starts_with('/'))?;
    for part in target.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}

fn is_ignored(name: &str) -> bool {
    (files::is_clutter(name) && name != ".timelimit") || name == "__pycache__"
}
