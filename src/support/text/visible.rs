//! Makes text safe to show: escapes whatever a terminal would hide or act on, quotes words for a
//! shell, and shortens long text.

use std::fmt::Write;

/// Keeps line ends and tabs; escapes other controls, invisible characters and invalid UTF-8.
pub fn visible(bytes: impl AsRef<[u8]>) -> String {
    let mut shown = String::new();
    for chunk in bytes.as_ref().utf8_chunks() {
        for character in chunk.valid().chars() {
            let _ = match character {
                '\n' | '\t' => shown.write_char(character),
                '\r' => shown.write_str("\\r"),
                _ if character.is_ascii_control() => write!(shown, "\\x{:02x}", character as u32),
                _ if is_invisible(character) => write!(shown, "{}", character.escape_unicode()),
                _ => shown.write_char(character),
            };
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02x}");
        }
    }
    shown
}

/// Like [`visible`], for a name that must not break a line or a table.
pub fn one_line(bytes: impl AsRef<[u8]>) -> String {
    visible(bytes).replace('\n', "\\n").replace('\t', "\\t")
}

/// One word of a command that a user may paste into a shell.
pub fn for_shell(word: &str) -> String {
    let needs_no_quotes =
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=:,+".contains(c));
    if needs_no_quotes {
        word.into()
    } else {
        format!("'{}'", one_line(word).replace('\'', "'\\''"))
    }
}

/// At most `lines` lines of at most `width` characters, with `…` where more was cut.
pub fn shorten(text: &str, lines: usize, width: usize) -> String {
    let mut short = String::new();
    for (number, line) in text.split_inclusive('\n').enumerate() {
        if number == lines {
            short.push_str("…\n");
            break;
        }
        match line.trim_end_matches('\n').char_indices().nth(width) {
            Some((cut, _)) => short.extend([&line[..cut], "…\n"]),
            None => short.push_str(line),
        }
    }
    short
}

/// Controls, white space other than the ordinary space, and marks of zero width or of direction.
pub(super) fn is_invisible(character: char) -> bool {
    character.is_control()
        || (character.is_whitespace() && character != ' ')
        || matches!(character,
            '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_and_invalid_bytes_are_spelt_out_and_letters_are_kept() {
        assert_eq!(visible(b"a\0\x1b[2J\xff\r\n"), "a\\x00\\x1b[2J\\xff\\r\n");
        assert_eq!(visible("น้ำ\u{9b}\u{a0}\u{202e}"), "น้ำ\\u{9b}\\u{a0}\\u{202e}");
    }
}
