//! The wording with which an import or an export reports what it could not carry over.

/// What was left out or decided on the way, a sentence each.
pub type Notes = Vec<String>;

const MOST_LISTED: usize = 8;

/// Lists the first few names, and counts the rest.
pub fn first_few(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> = names.iter().take(MOST_LISTED).map(AsRef::as_ref).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// The error message for a feature of a format that the judge lacks.
pub fn unsupported(feature: &str) -> String {
    format!("{feature} cannot be imported")
}
