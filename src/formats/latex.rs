//! Converts statements between LaTeX, which packages use, and Markdown, which the judge uses.

mod markdown;
mod read;
mod symbols;
mod syntax;
mod write;

pub use markdown::{escape as escape_markdown, fenced};
pub use read::{as_markdown, problem_name};
pub use write::from_markdown;

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const FRAGMENTS_OF_LATEX: &str = concat!(
        r"([\\{}$%&\[\]'é\n ]",
        r"|\\(begin|end)\{(tabular|itemize|verbatim)\}",
        r"|\\(item|verb|texttt|c)){0,16}",
    );

    proptest! {
        #![proptest_config(crate::seeded(2000))]

        #[test]
        fn no_latex_loses_the_words_before_it(latex in FRAGMENTS_OF_LATEX) {
            let (markdown, _) = super::as_markdown(&format!("word {latex}"));
            prop_assert!(markdown.starts_with("word"));
        }
    }
}
