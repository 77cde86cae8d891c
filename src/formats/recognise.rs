//! Decides which format a folder or a zip is in.

use std::path::Path;

use super::package::Package;
use super::reader::{Format, Reader};
use super::{kattis, plain};
use crate::support::error::{Error, Result};
use crate::support::text;

/// The first format that recognises a package reads it. Anything else is a plain folder of tests.
const FORMATS: &[Format] = &[kattis::FORMAT];

/// Opens a package, and returns it with the reader for its format. A zip is unpacked in `scratch`.
pub fn open(path: &Path, scratch: &Path) -> Result<(Package, Reader)> {
    let mut package = Package::open(path, scratch)?;
    let mut entered = None;
    loop {
        if let Some(format) = FORMATS.iter().find(|format| (format.recognises)(&package)) {
            // The package's own folder is a better name for it than the zip that it came in.
            if let Some(folder) = entered {
                package.name = folder;
            }
            return Ok((package, format.read));
        }
        let Some(wrapper) = wrapper_folder(&package) else { break };
        package.enter(&wrapper);
        entered = Some(wrapper);
    }
    refuse_collection(&package)?;
    Ok((package, plain::read))
}

/// The one folder that holds everything, as in a zip of a folder. A folder of samples is no
/// wrapper, since its name is what makes its tests samples.
fn wrapper_folder(package: &Package) -> Option<String> {
    let [only] = package.entries("")[..] else { return None };
    let holds_samples = only.to_lowercase().starts_with("sample");
    (package.is_folder(only) && !holds_samples).then(|| only.into())
}

/// Refuses a folder of packages, such as a contest's, which must not be taken for bare tests.
fn refuse_collection(folder: &Package) -> Result<()> {
    let is_manifest = |name: &str| FORMATS.iter().any(|format| format.manifest_name == name);
    let packages: Vec<_> = folder
        .files_under("")
        .filter_map(|path| path.rsplit_once('/'))
        .filter_map(|(parent, name)| is_manifest(name).then_some(parent))
        .collect();
    let Some(first) = packages.first() else { return Ok(()) };
    let count = text::count(packages.len(), "package");
    Err(Error::input(format!("{} is not a package, but holds {count}", folder.shown))
        .remedy(format!("import one folder at a time, such as {first}")))
}
