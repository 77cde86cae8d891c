//! Brings problems in from the Kattis package format, and takes them out to it.
//! Whatever one side cannot say is refused by name, or comes back as a note.

mod import;
mod kattis;
mod latex;
mod manifest;
mod package;
mod plain;
mod trial;
mod yaml;

pub use import::{Choices, import};
pub use kattis::export::{export, short_name};

/// What was left out or decided on the way, a sentence each.
pub type Notes = Vec<String>;

/// The keyword with which a package asks that its tests' bytes be kept as they are.
const BINARY_KEYWORD: &str = "binary-tests";

/// Beside an exported statement, what it was made from.
const MARKDOWN_SOURCE: &str = "source.md";

/// Whether the specification allows a file or folder this name.
fn is_portable(name: &str) -> bool {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte);
    (1..=255).contains(&name.len()) && !name.starts_with(['-', '.']) && name.bytes().all(allowed)
}

/// The last part of a path within a package.
fn base(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// `07-name`, padded so that `count` of them sort alike by letter and by number.
fn numbered(index: usize, count: usize, name: &str) -> String {
    format!("{:0width$}-{name}", index + 1, width = count.to_string().len())
}

/// The first few of a list, for a note.
fn some_of(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> = names.iter().take(8).map(AsRef::as_ref).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
