//! Code that was typed into a platform's text box, and so arrives as a page of HTML.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use crate::support::text::Syntax;
use crate::toolchain::looks_like_cpp;

/// The name that a page of pasted text has among a student's files.
pub const PAGE: &str = "onlinetext.html";

/// The text that a browser would show. Where the page has `<pre>` blocks, only those count.
pub fn text_of(html: &str) -> String {
    static PRE: LazyLock<Option<Regex>> = LazyLock::new(|| regex(r"(?is)<pre\b[^>]*>(.*?)</pre>"));
    static HEAD: LazyLock<Option<Regex>> = LazyLock::new(|| regex(r"(?is)<head\b.*?</head>"));
    static BREAK: LazyLock<Option<Regex>> =
        LazyLock::new(|| regex(r"(?i)(<br\b[^>]*>|</(p|div|li|tr|h\d)>)\n?"));
    static TAG: LazyLock<Option<Regex>> = LazyLock::new(|| regex(r"<[A-Za-z/!][^<>]*>"));
    static ENTITY: LazyLock<Option<Regex>> = LazyLock::new(|| regex(r"&(#?\w+);"));
    let (Some(pre), Some(head), Some(line_break), Some(tag), Some(entity)) =
        (&*PRE, &*HEAD, &*BREAK, &*TAG, &*ENTITY)
    else {
        return html.into();
    };
    let blocks: Vec<_> = pre.captures_iter(html).map(|block| block[1].to_string()).collect();
    let body = if blocks.is_empty() { head.replace(html, "").into() } else { blocks.join("\n") };
    let lines = line_break.replace_all(&body, "\n");
    let untagged = tag.replace_all(&lines, "");
    let decode = |found: &Captures| character(&found[1]).map_or(found[0].into(), String::from);
    // Editors keep indentation with no-break spaces, which no compiler takes.
    entity.replace_all(&untagged, decode).replace('\u{a0}', " ")
}

/// The extension for a whole program in C, C++ or Rust; `None` for any other text.
pub fn extension_for(text: &str) -> Option<&'static str> {
    let squeezed = |syntax: Syntax| syntax.code_only(text).replace(char::is_whitespace, "");
    let has_include = text.lines().any(|line| line.replace(' ', "").starts_with("#include"));
    if squeezed(Syntax::Rust).contains("fnmain(") {
        Some("rs")
    } else if !has_include || !squeezed(Syntax::C).contains("main(") {
        None
    } else if looks_like_cpp(text) {
        Some("cpp")
    } else {
        // This is compiled as C, and failing that as C++.
        Some("C")
    }
}

/// Whether a text may be more than a remark such as "see my files".
pub fn may_be_code_or_link(text: &str) -> bool {
    text.contains(['{', '='])
        || text.contains("://")
        || text.lines().any(|line| {
            let line = line.trim_end();
            line.ends_with(';') || (line.ends_with(')') && !line.contains(" ("))
        })
}

fn regex(pattern: &str) -> Option<Regex> {
    Regex::new(pattern).ok()
}

/// The entities that editors write for the characters of code.
fn character(entity: &str) -> Option<char> {
    let number = match entity {
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "amp" => return Some('&'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        "nbsp" => return Some(' '),
        _ => entity.strip_prefix('#')?,
    };
    let code = match number.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?)
}
