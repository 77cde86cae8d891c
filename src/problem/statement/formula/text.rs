//! Writes a formula on one line of text. Parentheses stand in for the layout that a line lacks.

use pulldown_latex::event::{
    Content, DelimiterType, EnvironmentFlow, Event, Font, Grouping, ScriptType, StateChange, Visual,
};
use unicode_normalization::UnicodeNormalization;

/// Characters, and below them their raised or lowered forms. Rare forms are left out.
const SUPERSCRIPTS: [&str; 2] =
    ["0123456789+-=()abcdeghijkmnprtuvwxyNMKT′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᵍʰⁱʲᵏᵐⁿᵖʳᵗᵘᵛʷˣʸᴺᴹᴷᵀ′"];
const SUBSCRIPTS: [&str; 2] =
    ["0123456789+-=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"];
const DOUBLE_STRUCK: [&str; 2] = ["CEFNPQRZ", "ℂ𝔼𝔽ℕℙℚℝℤ"];
/// Accents, and the combining characters that draw them over a letter.
const ACCENTS: [&str; 2] = ["^‾¯~→˙", "\u{302}\u{304}\u{304}\u{303}\u{20d7}\u{307}"];

/// Decides the spaces around a piece.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Operand,
    Fraction,
    /// Such as `log` or `∑`.
    Function,
    Binary,
    /// A sign, or a binary operator that takes no spaces.
    Tight,
    Relation,
    Open,
    Close,
    Punctuation,
    Space,
}

struct Piece {
    text: String,
    role: Role,
}

/// What an element takes from those around it.
#[derive(Clone, Copy)]
struct Context {
    levels_left: usize,
    /// In a subscript or a superscript, operators take no spaces.
    is_script: bool,
    font: Option<Font>,
}

/// Returns `None` if the formula is nested more than `deepest` levels.
pub fn from_events(mut events: &[Event], deepest: usize) -> Option<String> {
    let context = Context { levels_left: deepest, is_script: false, font: None };
    let text = row(&mut events, context, " ")?;
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Takes the elements up to the end of a group. `cell_gap` goes between the cells of a table.
fn row(events: &mut &[Event], mut context: Context, cell_gap: &str) -> Option<String> {
    let mut pieces = Vec::new();
    while let Some(event) = events.first() {
        let gap = match event {
            Event::End => break,
            Event::StateChange(StateChange::Font(font)) => {
                context.font = *font;
                None
            }
            Event::EnvironmentFlow(EnvironmentFlow::Alignment) => Some(cell_gap),
            Event::EnvironmentFlow(EnvironmentFlow::NewLine { .. }) => Some("; "),
            Event::StateChange(_) | Event::EnvironmentFlow(_) => None,
            _ => {
                pieces.push(element(events, context)?);
                continue;
            }
        };
        pieces.extend(gap.map(|gap| Piece { text: gap.into(), role: Role::Space }));
        events.split_off_first();
    }
    events.split_off_first();
    Some(join(pieces, context.is_script))
}

fn element(events: &mut &[Event], context: Context) -> Option<Piece> {
    let context = Context { levels_left: context.levels_left.checked_sub(1)?, ..context };
    let (text, role) = match events.split_off_first() {
        Some(Event::Content(content)) => symbol(content, context.font),
        Some(Event::Begin(grouping)) => (group(grouping, events, context)?, Role::Operand),
        Some(Event::Visual(visual)) => return construct(*visual, events, context),
        Some(Event::Script { ty, .. }) => return scripted(*ty, events, context),
        Some(Event::Space { width: Some(width), .. }) if width.value > 0.0 => {
            (" ".into(), Role::Space)
        }
        _ => (String::new(), Role::Space),
    };
    Some(Piece { text, role })
}

fn symbol(content: &Content, font: Option<Font>) -> (String, Role) {
    match *content {
        Content::Text(text) | Content::Number(text) => (text.into(), Role::Operand),
        Content::Function(name) => (name.into(), Role::Function),
        Content::LargeOp { content, .. } => (content.into(), Role::Function),
        Content::Ordinary { content: '/', .. }
        | Content::BinaryOp { content: '/', .. }
        | Content::Delimiter { content: '/', .. } => ("/".into(), Role::Tight),
        Content::Ordinary { content, .. } => {
            let letter = content.to_string();
            let fancy = translate(&letter, DOUBLE_STRUCK);
            (fancy.filter(|_| font == Some(Font::DoubleStruck)).unwrap_or(letter), Role::Operand)
        }
        Content::BinaryOp { content: '⋅' | '·', .. } => ("·".into(), Role::Tight),
        Content::BinaryOp { content: '−', .. } => ("-".into(), Role::Binary),
        Content::BinaryOp { content, .. } => (content.into(), Role::Binary),
        Content::Relation { content, .. } => (
            String::from_utf8_lossy(content.encode_utf8_to_buf(&mut [0; 8])).into(),
            Role::Relation,
        ),
        Content::Delimiter { content: bar @ ('|' | '‖' | '∥'), .. } => {
            (bar.into(), Role::Operand)
        }
        Content::Delimiter { content, ty, .. } => match ty {
            DelimiterType::Open => (content.into(), Role::Open),
            DelimiterType::Close => (content.into(), Role::Close),
            DelimiterType::Fence => (content.into(), Role::Operand),
        },
        Content::Punctuation(mark @ (',' | ';')) => (mark.into(), Role::Punctuation),
        Content::Punctuation(mark) => (mark.into(), Role::Operand),
    }
}

fn group(grouping: &Grouping, events: &mut &[Event], context: Context) -> Option<String> {
    let is_matrix = matches!(grouping, Grouping::Matrix { .. } | Grouping::Array(_));
    let inside = row(events, context, if is_matrix { ", " } else { " " })?;
    Some(match grouping {
        Grouping::LeftRight(open, close) => {
            open.iter().copied().chain(inside.trim().chars()).chain(*close).collect()
        }
        Grouping::Cases { .. } => format!("{{{}}}", inside.trim_end_matches([';', ' '])),
        _ => inside,
    })
}

/// A fraction, a root or a negation.
fn construct(visual: Visual, events: &mut &[Event], context: Context) -> Option<Piece> {
    let first = element(events, context)?;
    let (text, role) = match visual {
        Visual::Negation => (first.text.chars().chain(['\u{338}']).nfc().collect(), first.role),
        Visual::SquareRoot => (format!("√{}", enclosed(&first.text)), Role::Fraction),
        Visual::Root => {
            let index = element(events, context)?.text;
            (format!("{}^(1/{})", enclosed(&first.text), enclosed(&index)), Role::Operand)
        }
        Visual::Fraction(line) => {
            let [top, bottom] = [first, element(events, context)?].map(|part| enclosed(&part.text));
            match line {
                Some(line) if line.value == 0.0 => {
                    (format!("{top} choose {bottom}"), Role::Operand)
                }
                _ => (format!("{top}/{bottom}"), Role::Fraction),
            }
        }
    };
    Some(Piece { text, role })
}

fn scripted(kind: ScriptType, events: &mut &[Event], context: Context) -> Option<Piece> {
    let Piece { mut text, mut role } = element(events, context)?;
    // A group such as `{a+b}` is raised as a whole.
    if role == Role::Fraction || (role == Role::Operand && text.contains([' ', '/'])) {
        (text, role) = (enclosed(&text), Role::Operand);
    }
    let marks: &[_] = match kind {
        ScriptType::Subscript => &[('_', SUBSCRIPTS)],
        ScriptType::Superscript => &[('^', SUPERSCRIPTS)],
        ScriptType::SubSuperscript => &[('_', SUBSCRIPTS), ('^', SUPERSCRIPTS)],
    };
    for &(mark, forms) in marks {
        let script = element(events, Context { is_script: true, ..context })?.text;
        let accent = translate(&script, ACCENTS).filter(|_| mark == '^' && text.len() == 1);
        let is_followed = matches!(events.first(), Some(Event::Content(Content::Ordinary { .. })));
        text += &match accent.or_else(|| translate(&script, forms)) {
            Some(small) => small,
            None if script.chars().count() > 1 || is_followed => format!("{mark}({script})"),
            None => format!("{mark}{script}"),
        };
    }
    Some(Piece { text, role })
}

/// `text` in raised characters, or else after a `^`.
pub fn as_superscript(text: &str) -> String {
    translate(text, SUPERSCRIPTS).unwrap_or_else(|| format!("^{}", enclosed(text)))
}

/// `text` in lowered characters, or else after a `_`.
pub fn as_subscript(text: &str) -> String {
    translate(text, SUBSCRIPTS).unwrap_or_else(|| format!("_{}", enclosed(text)))
}

/// Returns `None` unless the table has every character.
fn translate(text: &str, [from, to]: [&str; 2]) -> Option<String> {
    let look_up = |character| to.chars().nth(from.chars().position(|known| known == character)?);
    text.chars().map(look_up).collect()
}

/// Puts parentheses around all but a number, a letter with its scripts, or what has its own.
fn enclosed(text: &str) -> String {
    let text = text.trim();
    let is_script = |c: char| SUPERSCRIPTS[1].contains(c) || SUBSCRIPTS[1].contains(c);
    let base = text.trim_end_matches(is_script);
    let is_number = base.chars().all(|c| c.is_ascii_digit() || c == '.');
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let has_brackets = [('(', ')'), ('|', '|')].into_iter().any(|(open, close)| {
        inside(open, close).is_some_and(|inside| !inside.contains([open, close]))
    });
    if is_number || base.chars().count() == 1 || has_brackets {
        return text.into();
    }
    format!("({text})")
}

fn join(pieces: Vec<Piece>, is_script: bool) -> String {
    use Role::*;
    let space = if is_script { "" } else { " " };
    let mut line = String::new();
    let mut previous = Open;
    for (index, Piece { text, role }) in pieces.iter().enumerate() {
        let next = pieces[index + 1..].iter().map(|piece| piece.role).find(|role| *role != Space);
        let follows_operand = matches!(previous, Operand | Fraction | Close);
        let precedes_operand = matches!(next, Some(Operand | Fraction | Function | Open));
        let is_in_product = follows_operand || precedes_operand || line.ends_with('/');
        line += &match role {
            Relation => format!("{space}{text}{space}"),
            Binary if follows_operand && next.is_some() => format!("{space}{text}{space}"),
            Punctuation if next.is_some() => format!("{text}{space}"),
            Fraction if text.starts_with('√') && precedes_operand => format!("{text} "),
            Fraction if !text.starts_with('√') && is_in_product => format!("({text})"),
            Function if text == "mod" => format!("{}mod ", if follows_operand { " " } else { "" }),
            Function => {
                let before = if follows_operand { " " } else { "" };
                format!("{before}{text}{}", if next == Some(Open) { "" } else { " " })
            }
            _ => text.clone(),
        };
        if *role != Space {
            previous = *role;
        }
    }
    line
}
