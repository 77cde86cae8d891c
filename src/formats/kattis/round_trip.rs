//! What an export adds to a package, beyond the specification, so that an import loses less.

/// The keyword in `problem.yaml` with which a package asks that its tests keep their exact bytes.
pub const BINARY_KEYWORD: &str = "binary-tests";

/// The file beside an exported LaTeX statement that holds the Markdown it was made from.
pub const MARKDOWN_SOURCE: &str = "source.md";

/// As [`MARKDOWN_SOURCE`], for a translation.
pub fn translation_source(language: impl std::fmt::Display) -> String {
    format!("source.{language}.md")
}
