//! Takes a solution or a validator out of a package. No script of the package's is ever run.

use super::metadata::Metadata;
use crate::formats::imported::{Contents, ImportedProblem};
use crate::formats::names::file_name;
use crate::formats::package::Package;
use crate::formats::program::{Program, Usable};
use crate::formats::reader::ReadContext;
use crate::support::error::Result;
use crate::support::text;
use crate::support::units::Size;

/// A larger file is refused as a source anyway, so its constants are not expanded.
const LARGEST_SOURCE: Size = Size::mib(4);

/// A package, with all that it takes to read its programs.
pub struct Programs<'a> {
    pub package: &'a Package,
    pub metadata: &'a Metadata,
    pub context: &'a ReadContext<'a>,
}

impl Programs<'_> {
    /// Reads the file or folder at `from`, and gives it a free name in the problem's folder
    /// `within`, which is empty or ends in `/`. The program is not yet added to the problem.
    pub fn read(&self, from: &str, within: &str, imported: &ImportedProblem) -> Result<Usable> {
        let package = self.package;
        package.mark_used(from);
        if ["build", "run"].iter().any(|script| package.has(&format!("{from}/{script}"))) {
            return Ok(Err("it has a build or run script, which the judge does not run".into()));
        }
        let is_folder = package.is_folder(from);
        let parts = if is_folder { package.files_under(from).collect() } else { vec![from] };
        if !parts.iter().any(|part| self.context.languages.recognise(file_name(part)).is_some()) {
            return Ok(Err("its language is not configured".into()));
        }

        let mut path = format!("{within}{}", respell_cpp(file_name(from))).replace('\\', "-");
        while imported.has(&path) {
            path.insert(within.len(), '_');
        }
        let mut files = Vec::new();
        let mut is_python_2 = false;
        for part in parts {
            let file = package.file(part)?;
            let bytes = file.bytes()?;
            is_python_2 |= asks_for_python_2(&bytes);
            let contents = match self.with_constants(part, &bytes) {
                Some(expanded) => Contents::Text(expanded),
                None => Contents::Copied(file),
            };
            // This is empty for a program that is a single file.
            let below_program = respell_cpp(&part[from.len()..]);
            files.push((format!("{path}{below_program}"), contents));
        }
        if is_python_2 {
            return Ok(Err("it is in Python 2".into()));
        }
        Program::new(path, files, self.context)
    }

    /// A source with the package's constants filled in, or `None` for a file to copy as it is.
    fn with_constants(&self, path: &str, bytes: &[u8]) -> Option<String> {
        let constants = &self.metadata.constants;
        let may_use_constants = !constants.is_empty()
            && bytes.len() as u64 <= LARGEST_SOURCE.0
            && self.context.languages.is_source_or_header(path);
        may_use_constants.then(|| constants.expand(&text::decode(bytes)))
    }
}

/// In a package, a capital `.C` means C++. The judge ignores the case of an extension.
fn respell_cpp(name: &str) -> String {
    name.strip_suffix(".C").map_or(name.into(), |stem| format!("{stem}.cpp"))
}

fn asks_for_python_2(source: &[u8]) -> bool {
    let first_line = source.split(|&byte| byte == b'\n').next().unwrap_or_default();
    first_line.starts_with(b"#!") && text::decode(first_line).contains("python2")
}
