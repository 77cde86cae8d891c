//! The one error type: what failed, whose fault it is, how to mend it, and where in a file the
//! fault lies.

use std::fmt::{self, Display};
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// A wrong call or a bad file: exit status 2.
    Input,
    /// The judge, the machine or the problem: exit status 3, verdict `JE`.
    Judge,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub blame: Blame,
    pub message: String,
    pub remedy: Option<String>,
    pub place: Option<Arc<Place>>,
}

/// A file, and perhaps a line of it.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: String,
    pub line: Option<usize>,
    /// The file's whole text and the bytes at fault, so that the error can quote and underline
    /// them.
    pub excerpt: Option<(Arc<str>, Range<usize>)>,
}

impl Place {
    pub fn new(file: impl Display, line: Option<usize>) -> Self {
        Self { file: file.to_string(), line, excerpt: None }
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(out, ":{line}"))
    }
}

impl Error {
    /// An error that the user's command or files caused.
    pub fn input(message: impl Into<String>) -> Self {
        Self { blame: Blame::Input, message: message.into(), remedy: None, place: None }
    }

    /// An error of the judge, the machine or the problem.
    pub fn judge(message: impl Into<String>) -> Self {
        Self { blame: Blame::Judge, ..Self::input(message) }
    }

    pub fn remedy(self, remedy: impl Into<String>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }

    /// Blames the input. It is for a failure to read or write a path that the user gave.
    pub fn on_input(self) -> Self {
        Self { blame: Blame::Input, ..self }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(Arc::new(place)), ..self }
    }

    /// If a candidate is near the mistyped `word`, replaces the remedy with "did you mean ...?".
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(word, candidates) {
            Some(nearest) => self.remedy(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// Everything on one line, for a report.
    pub fn summary(&self) -> String {
        let place = self.place.as_ref().map(|place| format!("{place}: "));
        let remedy = self.remedy.as_ref().map(|remedy| format!("; {remedy}"));
        format!("{}{}{}", place.unwrap_or_default(), self.message, remedy.unwrap_or_default())
    }
}

/// The candidate that `word` is likeliest to be a mistyping of, if any is near it.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LEAST_SIMILARITY: f64 = 0.72;
    let word = word.to_lowercase();
    let similarity = |candidate: &str| strsim::jaro_winkler(&word, &candidate.to_lowercase());
    let nearest = candidates.into_iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
    nearest.filter(|nearest| similarity(nearest) > LEAST_SIMILARITY)
}

/// Names the action behind a failed system call.
pub trait IoContext<T>: Sized {
    /// Gives the message "cannot ACTION: CAUSE", and a remedy if the cause has a usual one.
    fn doing(self, action: impl Display) -> Result<T>;

    fn reading(self, path: &Path) -> Result<T> {
        self.doing(format_args!("read {}", path.display()))
    }

    fn writing(self, path: &Path) -> Result<T> {
        self.doing(format_args!("write {}", path.display()))
    }
}

impl<T, E: Into<io::Error>> IoContext<T> for Result<T, E> {
    fn doing(self, action: impl Display) -> Result<T> {
        self.map_err(|cause| {
            let cause: io::Error = cause.into();
            let mut error = Error::judge(format!("cannot {action}: {cause}"));
            error.remedy = remedy_for(&cause).map(String::from);
            error
        })
    }
}

fn remedy_for(cause: &io::Error) -> Option<&'static str> {
    use io::ErrorKind::*;
    Some(match cause.kind() {
        NotFound | NotADirectory | IsADirectory | AlreadyExists => "check the path",
        PermissionDenied | ReadOnlyFilesystem => "check its owner and permissions",
        StorageFull | QuotaExceeded => "free some disk space and run again",
        _ if cause.to_string().contains("Too many open files") => {
            "raise `ulimit -n`, or use fewer workers with -j"
        }
        _ => return None,
    })
}
