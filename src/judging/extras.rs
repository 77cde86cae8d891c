//! A test's command-line arguments and extra files, ready for a run and for showing.

use std::sync::Arc;

use super::blob::Blob;
use super::evidence::{Given, beginning};
use crate::cache::Digest;
use crate::problem::{Extras, Problem, Test};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::toolchain::Host;

/// Files with these extensions are text, and are tidied as inputs are. Any other may be a picture
/// or an archive, and keeps its bytes.
const TEXT_EXTENSIONS: [&str; 5] = ["txt", "csv", "tsv", "in", "inp"];

#[derive(Clone, Default)]
pub struct TestExtras {
    pub arguments: Vec<String>,
    /// Each with its path in the run's folder.
    files: Vec<(String, Arc<Blob>)>,
}

impl TestExtras {
    pub(super) fn read(host: &Host, problem: &Problem, test: &Test) -> Result<Self> {
        let Some(Extras { arguments, files, .. }) = problem.io.extras_of(test) else {
            return Ok(Self::default());
        };
        let mut blobs = Vec::new();
        for (path, file) in files {
            let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
            let is_text = TEXT_EXTENSIONS.iter().any(|text| text.eq_ignore_ascii_case(extension));
            let blob = Blob::stored(host, file, problem.binary || !is_text)?;
            blobs.push((path.clone(), Arc::new(blob)));
        }
        Ok(Self { arguments: arguments.clone(), files: blobs })
    }

    /// `None` if there are none. It is the same on every machine, and in every release.
    pub(super) fn digest(&self) -> Option<Digest> {
        if self.arguments.is_empty() && self.files.is_empty() {
            return None;
        }
        let files: Vec<_> = self.files.iter().map(|(path, blob)| (path, blob.digest)).collect();
        Some(Digest::of_bytes(&serde_json::to_vec(&(&self.arguments, files)).unwrap_or_default()))
    }

    /// Stands for an input together with these extras.
    pub(super) fn with_input(&self, input: Digest) -> Digest {
        self.digest().map_or(input, |extras| Digest::key("input", (input, extras)))
    }

    /// Whether every file is still as it was read.
    pub(super) fn is_unchanged(&self) -> bool {
        self.files().all(|file| file.is_ok())
    }

    /// Opens the files one at a time.
    pub fn files(&self) -> impl Iterator<Item = Result<(&str, Content)>> {
        self.files.iter().map(|(path, blob)| {
            let changed = || Error::judge("a test's file changed while the judge was running");
            Ok((path.as_str(), blob.open()?.ok_or_else(|| changed().remedy("run again"))?))
        })
    }

    /// The arguments as they would be typed in a shell, and then each file, under their titles.
    pub fn parts(&self) -> impl Iterator<Item = Result<(String, Content)>> {
        let words: Vec<_> = self.arguments.iter().map(|word| text::for_shell(word)).collect();
        let line = (!words.is_empty()).then(|| format!("{}\n", words.join(" ")).into_bytes());
        let titled = |(path, content)| (format!("file {}", text::one_line(path)), content);
        let arguments = line.map(|line| Ok(("arguments".into(), line.into())));
        arguments.into_iter().chain(self.files().map(move |file| file.map(titled)))
    }

    /// The start of each part, for a report.
    pub fn shown(&self) -> Result<Vec<Given>> {
        let show = |(title, content)| {
            Ok(Given { title, text: beginning(&content).doing("read a test's file")? })
        };
        self.parts().map(|part| part.and_then(show)).collect()
    }
}
