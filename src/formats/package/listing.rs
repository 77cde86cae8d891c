//! Lists the files of a folder or a zip, within limits, following only links that stay inside it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::problem::LARGEST_TEST;
use crate::support::archive::{Archive, LARGEST, MOST_MEMBERS};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::units::Size;

/// The most levels of folders, and of links to links.
const DEEPEST: usize = 16;
const LONGEST_LINK_TARGET: Size = Size::kib(4);

/// Where each file is on disk, by its path in the package.
type Files = BTreeMap<String, PathBuf>;

/// A listing under way. It checks the limits as it grows, since links can make a small package
/// stand for a huge one.
struct Listing<'a> {
    /// The package's path as messages show it.
    shown: &'a str,
    files: Files,
    entries: usize,
    bytes: u64,
}

/// `root` must be a canonical path, so that links can be checked against it.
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
            let on_disk = match entry.path().canonicalize() {
                Ok(on_disk) if on_disk.starts_with(root) => on_disk,
                _ => return Err(listing.bad_link(&path)),
            };
            let metadata = on_disk.metadata().reading(&on_disk).map_err(Error::on_input)?;
            listing.count(&path, metadata.len())?;
            if metadata.is_dir() {
                waiting.push((path + "/", on_disk));
            } else {
                listing.add(path, on_disk)?;
            }
        }
    }
    Ok(listing.files)
}

/// Unpacks the members into `scratch` under numbers, so no name in the zip becomes a path on disk.
pub fn of_zip(zip: &Path, shown: &str, scratch: &Path) -> Result<Files> {
    let mut archive = Archive::open(zip, shown, None).map_err(|error| {
        error.on_input().remedy("give a package's folder or zip, or a folder of tests")
    })?;
    let mut listing = Listing::new(shown);
    // Every member is checked before the first is unpacked.
    let mut wanted = Vec::new();
    for member in archive.members.clone() {
        let parts = member.parts.as_ref().ok_or_else(|| {
            Error::input(format!("{shown} holds `{}`, which leads out of it", member.name))
                .remedy("pack it again from inside the package's folder")
        })?;
        if !parts.iter().any(|part| is_ignored(part)) {
            let path = parts.join("/");
            listing.count(&path, member.size.0)?;
            wanted.push((path, member));
        }
    }
    let mut links = BTreeMap::new();
    for (number, (path, member)) in wanted.into_iter().enumerate() {
        let on_disk = scratch.join(number.to_string());
        archive.extract(&member, &on_disk, LARGEST_TEST)?;
        if member.is_link {
            let target = link_target(&path, &on_disk).ok_or_else(|| listing.bad_link(&path))?;
            links.insert(path, target);
        } else {
            listing.add(path, on_disk)?;
        }
    }
    listing.follow_links(links)?;
    Ok(listing.files)
}

impl<'a> Listing<'a> {
    fn new(shown: &'a str) -> Self {
        Self { shown, files: Files::new(), entries: 0, bytes: 0 }
    }

    /// Counts a file or a folder against the limits.
    fn count(&mut self, path: &str, bytes: u64) -> Result<()> {
        self.entries += 1;
        self.bytes = self.bytes.saturating_add(bytes);
        let exceeded = if self.entries > MOST_MEMBERS {
            format!("{MOST_MEMBERS} files")
        } else if self.bytes > LARGEST.0 {
            LARGEST.to_string()
        } else if path.matches('/').count() > DEEPEST {
            format!("{DEEPEST} levels of folders")
        } else {
            return Ok(());
        };
        Err(Error::input(format!("{} holds more than {exceeded}", self.shown))
            .remedy("check that it is one problem, with no link that leads back to its own folder"))
    }

    fn add(&mut self, path: String, on_disk: PathBuf) -> Result<()> {
        if self.files.contains_key(&path) {
            let message = format!("{} holds {path} twice", self.shown);
            return Err(Error::input(message).remedy("remove one of them"));
        }
        self.files.insert(path, on_disk);
        Ok(())
    }

    /// Lists the files of each link's target again, under the link's path. `links` maps a zip's
    /// links to their targets. A link waits for a later round while its target is, or holds, a
    /// link that has not been followed.
    fn follow_links(&mut self, mut links: BTreeMap<String, String>) -> Result<()> {
        for _round in 0..DEEPEST {
            for (link, target) in links.clone() {
                // `0` is the character after `/`, so these are the paths that start `target/`.
                let below_target = format!("{target}/")..format!("{target}0");
                if links.range(below_target.clone()).next().is_some() {
                    continue;
                }
                let target_file = self.files.get_key_value(&target);
                let originals = target_file.into_iter().chain(self.files.range(below_target));
                let under_link = |path: &str| format!("{link}{}", &path[target.len()..]);
                let copies: Vec<_> =
                    originals.map(|(path, on_disk)| (under_link(path), on_disk.clone())).collect();
                if !copies.is_empty() {
                    links.remove(&link);
                }
                for (path, on_disk) in copies {
                    self.count(&path, on_disk.metadata().reading(&on_disk)?.len())?;
                    self.add(path, on_disk)?;
                }
            }
        }
        links.keys().next().map_or(Ok(()), |link| Err(self.bad_link(link)))
    }

    fn bad_link(&self, path: &str) -> Error {
        let shown = self.shown;
        Error::input(format!("{shown}/{path} is a link that leads to nothing in the package"))
            .remedy("put the file itself there")
    }
}

/// The path in the zip that the member `link` leads to, if it stays inside. The member has been
/// `unpacked` as an ordinary file that holds the target.
fn link_target(link: &str, unpacked: &Path) -> Option<String> {
    let target = String::from_utf8(files::read(unpacked, LONGEST_LINK_TARGET).ok()?).ok()?;
    if target.starts_with('/') {
        return None;
    }
    let mut parts: Vec<_> = link.split('/').collect();
    parts.pop();
    for part in target.split('/') {
        match part {
            "" | "." => {}
            ".." => {
                parts.pop()?;
            }
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}

/// `.timelimit` is the one hidden file that a package may need.
fn is_ignored(name: &str) -> bool {
    (files::is_clutter(name) && name != ".timelimit") || name == "__pycache__"
}
