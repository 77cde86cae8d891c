//! The LaTeX commands that print a single character.

use unicode_normalization::UnicodeNormalization;

use super::syntax::take_braced;

/// Commands of mathematics, each followed by the character that it prints. Where several print the
/// same character, the first is the one to write.
const MATH_SYMBOLS: &str = "le≤ leq≤ leqslant≤ ge≥ geq≥ geqslant≥ ne≠ neq≠ cdot· times× div÷ pm± \
    ldots… dots… cdots… to→ rightarrow→ leftarrow← in∈ notin∉ subseteq⊆ cup∪ cap∩ approx≈ equiv≡ \
    infty∞ oplus⊕ sum∑ prod∏ lfloor⌊ rfloor⌋ lceil⌈ rceil⌉ ellℓ alphaα betaβ gammaγ deltaδ \
    varepsilonε epsilonε thetaθ lambdaλ muμ piπ sigmaσ phiφ DeltaΔ ThetaΘ SigmaΣ OmegaΩ";
const TEXT_SYMBOLS: [(&str, char); 6] = [
    ("textasciitilde", '~'),
    ("textasciicircum", '^'),
    ("textless", '<'),
    ("textgreater", '>'),
    ("textbar", '|'),
    ("textellipsis", '…'),
];
/// Each accent's command, with its combining character.
const ACCENTS: [(&str, char); 7] = [
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    ("\"", '\u{308}'),
    ("v", '\u{30c}'),
    ("c", '\u{327}'),
];

/// The character that a command prints in a formula.
pub fn math_character(command: &str) -> Option<char> {
    math_symbols().find(|(known, _)| *known == command).map(|(_, character)| character)
}

/// The command that prints a character in a formula.
pub fn math_command(character: char) -> Option<&'static str> {
    math_symbols().find(|(_, known)| *known == character).map(|(command, _)| command)
}

/// The character that a command prints in running text. An accent takes its letter from `rest`.
pub fn text_character(command: &str, rest: &mut &str) -> Option<String> {
    let look_up = |table: &[(&str, char)]| {
        table.iter().find(|(known, _)| *known == command).map(|&(_, character)| character)
    };
    let Some(accent) = look_up(&ACCENTS) else {
        return look_up(&TEXT_SYMBOLS).or_else(|| math_character(command)).map(String::from);
    };
    let letter = take_braced(rest).or_else(|| {
        let (letter, after) = rest.trim_start().split_at_checked(1)?;
        *rest = after;
        Some(letter)
    })?;
    match letter.len() {
        // `\^{}` prints the accent alone.
        0 => Some(command.into()),
        1 => Some(letter.chars().chain([accent]).nfc().collect()),
        _ => None,
    }
}

fn math_symbols() -> impl Iterator<Item = (&'static str, char)> {
    MATH_SYMBOLS.split_whitespace().filter_map(|entry| {
        let (name_end, character) = entry.char_indices().last()?;
        Some((&entry[..name_end], character))
    })
}
