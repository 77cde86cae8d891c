//! Names of files in a package, whose paths are strings with `/` between their parts.

/// The last part of a path within a package.
pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Whether a file or folder name is safe on every system and in LaTeX. These are the names that the
/// Kattis specification allows.
pub fn is_portable(name: &str) -> bool {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte);
    (1..=255).contains(&name.len()) && !name.starts_with(['-', '.']) && name.bytes().all(allowed)
}

/// The nearest name that [`is_portable`]. Of a long name, the end is kept.
pub fn to_portable(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c), "-");
    let name = &name[name.len().saturating_sub(200)..];
    if is_portable(name) { name.into() } else { format!("_{name}") }
}

/// `07-name` for the `index` 6. The number is padded, so that `count` such names have the same
/// order whether they are sorted by letter or by number.
pub fn numbered(index: usize, count: usize, name: &str) -> String {
    format!("{:0width$}-{name}", index + 1, width = count.to_string().len())
}
