//! Names the usual causes of a compile error. Each is named only when the errors show it.

mod library;

use regex_lite::Regex;

use super::warnings::own_first_error;
use crate::support::text;
use crate::toolchain::{Severity, Source, diagnostics};

/// Headers that only other systems have, and the hint for each.
const FOREIGN_HEADERS: [(&str, &str); 4] = [
    (
        "conio.h",
        "<conio.h> exists only on DOS and Windows. Remove it, with getch() and clrscr(): \
         nobody is there to press a key.",
    ),
    ("windows.h", "<windows.h> exists only on Windows. Remove it, and use the standard library."),
    ("stdafx.h", "\"stdafx.h\" is Visual Studio's own header. Remove that line."),
    ("pch.h", "\"pch.h\" is Visual Studio's own header. Remove that line."),
];

/// `message` is that of a failed build.
pub fn hints(message: &str, source: &Source) -> Vec<String> {
    if let Some(hint) = cpp_as_c(source).or_else(|| missing_header(message, source)) {
        return vec![hint];
    }
    let causes = [lookalike, library::undeclared_name, reversed_arrows];
    causes.iter().filter_map(|cause| cause(message, source)).collect()
}

fn reversed_arrows(message: &str, source: &Source) -> Option<String> {
    let error = own_first_error(message, source)?;
    let is_about_operands =
        ["no match for 'operator", "invalid operands"].iter().any(|it| error.message.contains(it));
    let is_reversed = Regex::new(r"\bcin\s*<<|\bcout\s*>>").ok()?.is_match(&error.code);
    let hint = "The arrows point the way that the data goes: `cin >> x` reads, \
                and `cout << x` prints.";
    (is_about_operands && is_reversed).then(|| hint.into())
}

fn cpp_as_c(source: &Source) -> Option<String> {
    (source.language.id == "c").then_some(())?;
    let signs = concat!(
        r"\busing\s+namespace\b|\bstd::|\bcin\s*>>|\bcout\s*<<",
        r"|\btemplate\s*<\s*(class|typename)\b|\bclass\s+\w+\s*\{|=\s*new\s+\w"
    );
    let text = source.main_text();
    let is_cpp = Regex::new(signs).ok()?.is_match(&source.language.syntax().code_only(text))
        || source.includes_in_angles().any(|header| library::is_cpp_header(&header));
    let hint = "The program uses C++, but a `.c` file is compiled as C. \
                Hand it in as C++, in a file whose name ends in `.cpp`.";
    is_cpp.then(|| hint.into())
}

fn missing_header(message: &str, source: &Source) -> Option<String> {
    let message = message.to_lowercase();
    // The first wording is GCC's, and the second is clang's.
    let is_missing = |header: &str| {
        let header = header.to_lowercase();
        message.contains(&format!(" {header}: no such file"))
            || message.contains(&format!("'{header}' file not found"))
    };
    if let Some((_, hint)) = FOREIGN_HEADERS.iter().find(|(header, _)| is_missing(header)) {
        return Some(hint.to_string());
    }
    let own = source.includes().find(|header| is_missing(header))?;
    Some(format!(
        "The compiler sees only what is handed in, and \"{own}\" was not. \
         Hand in the folder that holds both files."
    ))
}

/// The hint for a character that only looks like punctuation or a space, on a line with an error.
fn lookalike(message: &str, source: &Source) -> Option<String> {
    let syntax = source.language.syntax();
    let spaces_are_accepted = message.contains("treating Unicode character as whitespace");
    let all = diagnostics(message);
    all.iter().filter(|one| one.severity == Severity::Error).find_map(|error| {
        let (file, line) = error.own_place()?;
        let text = source.files().get(file)?;
        let line_of = |text: String| text.lines().nth(line.checked_sub(1)?).map(String::from);
        // Literals may hold anything, unless one was meant to end at such a character.
        let with_literals = line_of(syntax.without_comments(text))?;
        let is_open = error.words.contains("missing terminating");
        let is_include = with_literals.trim_start().starts_with("#include");
        let code =
            if is_open || is_include { with_literals } else { line_of(syntax.code_only(text))? };
        let suspects = code.chars().filter(|&one| !(spaces_are_accepted && one.is_whitespace()));
        let (name, remedy) = suspects.filter(|&one| !is_open || is_curly(one)).find_map(name_of)?;
        Some(format!(
            "The code has {name}, which the compiler does not accept. {remedy} Such characters \
             come from a word processor, a PDF, a web page or another keyboard layout."
        ))
    })
}

fn is_curly(character: char) -> bool {
    "“”„‘’".contains(character)
}

/// What to call a character that looks like one of ASCII, and what to do about it.
fn name_of(character: char) -> Option<(String, String)> {
    let code = format!("U+{:04X}", u32::from(character));
    let retype = |plain: &str| format!("Type `{plain}` in its place.");
    let plain = text::plain(&character.to_string());
    Some(match character {
        _ if character.is_ascii() || character.is_alphanumeric() => return None,
        '“' | '”' | '„' => {
            ("curly quotes (`“` or `”`)".into(), "Type straight ones: `\"`.".into())
        }
        '‘' | '’' => ("curly quotes (`‘` or `’`)".into(), "Type straight ones: `'`.".into()),
        '‐'..='―' | '−' => (format!("the dash `{character}` ({code})"), retype("-")),
        _ if character.is_whitespace() => {
            let kind = if "\u{a0}\u{202f}".contains(character) { "no-break" } else { "special" };
            (format!("a {kind} space ({code})"), "Type an ordinary space in its place.".into())
        }
        _ if plain.is_empty() => {
            (format!("an invisible character ({code})"), "Retype the line.".into())
        }
        '\u{ff01}'..='\u{ff5e}' => {
            (format!("the full-width `{character}` ({code})"), retype(&plain))
        }
        _ if plain.is_ascii() => (format!("the character `{character}` ({code})"), retype(&plain)),
        _ => return None,
    })
}
