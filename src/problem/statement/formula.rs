//! Reads a formula in LaTeX, and gives it as MathML for a page and as text for a terminal.

mod mathml;
mod text;

pub use text::{as_subscript, as_superscript};

use pulldown_latex::event::{Content, Event, Grouping};
use pulldown_latex::{Parser, Storage};

/// The most bytes in a formula, and the most levels of nesting. They bound the recursion.
const LONGEST: usize = 4096;
const DEEPEST: usize = 40;

/// A macro could expand a short formula without bound, or in an export redefine any command.
const DEFINITIONS: [&str; 9] = [
    "def",
    "edef",
    "gdef",
    "xdef",
    "let",
    "futurelet",
    "newcommand",
    "renewcommand",
    "providecommand",
];

pub struct Formula {
    /// On one line, such as `1 ≤ n ≤ 2·10⁵`.
    pub text: String,
    /// A `<math>` element, with all its text escaped and no `style` attribute.
    pub mathml: String,
}

impl Formula {
    /// Reads a formula that is within a line. An error is the reason why it cannot be read.
    pub fn read(source: &str) -> Result<Self, String> {
        Self::read_as(source, false)
    }

    /// A formula that `is_displayed` has a line of its own.
    pub fn read_as(source: &str, is_displayed: bool) -> Result<Self, String> {
        check_source(source)?;
        let source = with_known_commands(source);
        let read = || {
            let storage = Storage::new();
            let mut events = Vec::new();
            for event in Parser::new(&source, &storage) {
                match event.map_err(|error| reason(&error.to_string()))? {
                    Event::Content(Content::Text(words)) => events.extend(unescaped(words)?),
                    Event::Content(Content::Function(name)) if !is_plain_name(name) => {
                        return Err("the name of an operator must be plain text".into());
                    }
                    event => events.push(event),
                }
            }
            let text = text::from_events(&events, DEEPEST).ok_or("it is nested too deeply")?;
            Ok(Self { text, mathml: mathml::from_events(events, is_displayed)? })
        };
        // The parser indexes and asserts freely, and one odd formula must not end a whole command.
        std::panic::catch_unwind(read).unwrap_or_else(|_| Err("it is malformed".into()))
    }
}

fn check_source(source: &str) -> Result<(), String> {
    if source.len() > LONGEST {
        return Err(format!("it is over {LONGEST} bytes long"));
    }
    let mut commands = source
        .split('\\')
        .skip(1)
        .filter_map(|rest| rest.split(|character: char| !character.is_ascii_alphabetic()).next());
    match commands.find(|command| DEFINITIONS.contains(command)) {
        Some(command) => Err(format!("\\{command} is not supported")),
        None => Ok(()),
    }
}

/// Replaces the common commands that the parser lacks.
fn with_known_commands(source: &str) -> String {
    let replace = |piece: &str| {
        let name_end = piece.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(piece.len());
        match piece.split_at(name_end) {
            ("mod", rest) => format!("bmod{rest}"),
            ("mbox" | "textnormal", rest) => format!("text{rest}"),
            _ => piece.into(),
        }
    };
    let mut pieces = source.split('\\');
    let start = pieces.next().map(String::from);
    start.into_iter().chain(pieces.map(replace)).collect::<Vec<_>>().join("\\")
}

/// The parser's message, without the drawing that follows it.
fn reason(message: &str) -> String {
    let first_line = message.lines().next().unwrap_or_default();
    first_line.trim_start_matches("parsing error: ").trim().into()
}

/// pulldown-latex writes the argument of `\operatorname` into MathML without escaping it.
fn is_plain_name(name: &str) -> bool {
    !name.contains(['<', '>', '&', '\\'])
}

/// The argument of `\text` or `\texttt`, which the parser leaves as it was written.
fn unescaped(mut words: &str) -> Result<Vec<Event<'_>>, String> {
    let mut pieces = Vec::new();
    while let Some(at) = words.find(['\\', '$', '{', '}', '~']) {
        let (mark, after) = words[at..].split_at(1);
        pieces.push(&words[..at]);
        words = after;
        match mark {
            "~" => pieces.push(" "),
            "\\" if after.starts_with(['#', '$', '%', '&', '_', '{', '}', ' ', ',']) => {
                pieces.push(if after.starts_with(',') { " " } else { &after[..1] });
                words = &after[1..];
            }
            "\\" => return Err("a command within text is not supported".into()),
            _ => {}
        }
    }
    pieces.push(words);
    let texts = pieces.into_iter().filter(|piece| !piece.is_empty());
    let texts = texts.map(|piece| Event::Content(Content::Text(piece)));
    Ok([Event::Begin(Grouping::Normal)].into_iter().chain(texts).chain([Event::End]).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Formula;

    #[test]
    fn formulas_read_well_as_text_and_keep_their_meaning() {
        for (source, text) in [
            (r"1 \le n \le 2 \cdot 10^5", "1 ≤ n ≤ 2·10⁵"),
            (r"-10^{18}\leq a_{i+1}<200\,000", "-10¹⁸ ≤ aᵢ₊₁ < 200 000"),
            (r"a_1, \ldots, a_{N-1}", "a₁, …, a_(N-1)"),
            (r"\frac{n(n+1)}{2}", "(n(n + 1))/2"),
            (r"\frac{1}{2}x + \frac{a}{2b}", "(1/2)x + a/(2b)"),
            (r"\frac{a}{b}^2", "(a/b)²"),
            (r"x / \frac{a}{b}", "x/(a/b)"),
            (r"\sum_{i=1}^{n} \alpha_i", "∑ᵢ₌₁ⁿ αᵢ"),
            (r"2^{2^k}", "2^(2ᵏ)"),
            (r"O(n \log n) \bmod \sqrt{n+1}", "O(n log n) mod √(n + 1)"),
            (r"\texttt{a\_b} \not= \binom{n}{k}", "a_b ≠ (n choose k)"),
            (r"a \mod 7 \equiv b \pmod{m}", "a mod 7 ≡ b (mod m)"),
            (r"|S| \le 1{,}000", "|S| ≤ 1,000"),
        ] {
            assert_eq!(Formula::read(source).unwrap().text, text);
        }
    }

    const FRAGMENTS: &str = concat!(
        r"([{}^_&<>a1 ]|<b>|\\\\|\\(text|texttt|operatorname|frac|sqrt|not|left|right)",
        r"|\\(begin|end)\{(cases|matrix)\}|\\color\{red\}|\\!){0,10}",
    );

    proptest! {
        #![proptest_config(crate::seeded(3000))]

        #[test]
        fn no_formula_puts_a_tag_or_a_style_of_its_own_in_a_page(source in FRAGMENTS) {
            let mathml = Formula::read(&source).map(|formula| formula.mathml).unwrap_or_default();
            for tag in mathml.split('<').skip(1).map(|tag| tag.trim_start_matches('/')) {
                prop_assert!(tag.starts_with('m') || tag.starts_with("span"), "{mathml}");
            }
            prop_assert!(!mathml.contains(" style="), "{mathml}");
        }
    }
}
