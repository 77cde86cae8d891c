//! Statements between LaTeX, which packages use, and Markdown, which the judge does.

mod formula;
mod markdown;
mod read;
mod write;

use unicode_normalization::UnicodeNormalization;

pub use markdown::{escape as escape_markdown, fenced};
pub use read::{as_markdown, problem_name};
pub use write::from_markdown;

/// Commands of mathematics, each with the character that it prints. Where two print the
/// same one, the first is the one to write.
const SYMBOLS: &str = "le≤ leq≤ leqslant≤ ge≥ geq≥ geqslant≥ ne≠ neq≠ cdot· times× div÷ pm± ldots… dots… cdots… \
    to→ rightarrow→ leftarrow← in∈ notin∉ subseteq⊆ cup∪ cap∩ approx≈ equiv≡ infty∞ oplus⊕ sum∑ prod∏ \
    lfloor⌊ rfloor⌋ lceil⌈ rceil⌉ ellℓ alphaα betaβ gammaγ deltaδ varepsilonε epsilonε thetaθ lambdaλ muμ \
    piπ sigmaσ phiφ DeltaΔ ThetaΘ SigmaΣ OmegaΩ";

fn symbols() -> impl Iterator<Item = (&'static str, char)> {
    SYMBOLS.split_whitespace().filter_map(|entry| {
        let (end, symbol) = entry.char_indices().last()?;
        Some((&entry[..end], symbol))
    })
}

/// Splits what follows a backslash into the command's name and the rest.
fn command(text: &str) -> (&str, &str) {
    match text.find(|character: char| !character.is_ascii_alphabetic()).unwrap_or(text.len()) {
        0 => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
        end => text.split_at(end),
    }
}

/// Splits `{inside}rest`.
fn braced(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start().strip_prefix('{')?;
    let (mut depth, mut bytes) = (0, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some((&text[..at], &text[at + 1..])),
            b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// What a command of running text prints, if that is one character. An accent takes its letter from `rest`.
fn letter(name: &str, rest: &mut &str) -> Option<String> {
    let accents = [
        ("`", '\u{300}'),
        ("'", '\u{301}'),
        ("^", '\u{302}'),
        ("~", '\u{303}'),
        ("\"", '\u{308}'),
        ("v", '\u{30c}'),
        ("c", '\u{327}'),
    ];
    if let Some((_, accent)) = accents.into_iter().find(|(known, _)| *known == name) {
        let bare;
        (bare, *rest) = braced(rest).or_else(|| rest.trim_start().split_at_checked(1))?;
        return match bare.len() {
            0 => Some(name.into()),
            1 => Some(bare.chars().chain([accent]).nfc().collect()),
            _ => None,
        };
    }
    let own = [
        ("textasciitilde", '~'),
        ("textasciicircum", '^'),
        ("textless", '<'),
        ("textgreater", '>'),
        ("textbar", '|'),
        ("textellipsis", '…'),
    ];
    own.into_iter()
        .chain(symbols())
        .find(|(known, _)| *known == name)
        .map(|(_, shown)| shown.into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded(2000))]

        #[test]
        fn no_latex_loses_the_words_before_it(
            latex in r"([\\{}$%&\[\]'é\n ]|\\(begin|end)\{(tabular|itemize|verbatim)\}|\\(item|verb|texttt|c)){0,16}"
        ) {
            let markdown = super::as_markdown(&format!("word {latex}")).0;
            prop_assert!(markdown.starts_with("word"));
        }
    }
}
