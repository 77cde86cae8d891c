//! The one place where users' files are decoded: byte-order marks, UTF-16, legacy code pages and
//! line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

/// Any text file as UTF-8 with `\n` line ends.
pub fn decode(bytes: &[u8]) -> String {
    String::from_utf8(tidy(bytes)).unwrap_or_else(|legacy| {
        let bytes = legacy.as_bytes();
        code_page(bytes).decode_without_bom_handling(bytes).0.into_owned()
    })
}

/// Undoes what is evident from the file itself (a byte-order mark, UTF-16, CR and CRLF line ends)
/// but guesses no code page. It is for test data, whose other bytes must stay as they are.
pub fn tidy(bytes: &[u8]) -> Vec<u8> {
    let converted;
    let bytes = match (bytes.strip_prefix(b"\xEF\xBB\xBF"), evident_encoding(bytes)) {
        (Some(unmarked), _) => unmarked,
        (None, Some(encoding)) => {
            converted = encoding.decode(bytes).0;
            converted.as_bytes()
        }
        (None, None) => bytes,
    };
    with_unix_line_ends(bytes)
}

fn with_unix_line_ends(bytes: &[u8]) -> Vec<u8> {
    let mut clean = Vec::with_capacity(bytes.len());
    let mut rest = bytes;
    while let Some(at) = memchr::memchr(b'\r', rest) {
        clean.extend_from_slice(&rest[..at]);
        clean.push(b'\n');
        let line_end_length = match rest[at..] {
            // CR CR LF is what a CRLF file becomes after a second conversion.
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        rest = &rest[at + line_end_length..];
    }
    clean.extend_from_slice(rest);
    clean
}

/// Whether a file that starts like this has a byte-order mark or is UTF-16.
pub fn is_marked_or_wide(start: &[u8]) -> bool {
    evident_encoding(start).is_some()
}

/// The encoding that a byte-order mark names, or UTF-16 if the bytes look like it.
pub(super) fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    if !bytes.len().is_multiple_of(2) {
        return None;
    }
    // Unmarked UTF-16 shows itself by the zero half of each ASCII character.
    let (units, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let is_mostly_ascii = |value_of: fn([u8; 2]) -> u16| {
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let ascii = units.iter().filter(|&&unit| u8::try_from(value_of(unit)).is_ok_and(is_text));
        ascii.count() * 2 > units.len().max(2)
    };
    if is_mostly_ascii(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else if is_mostly_ascii(u16::from_be_bytes) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// The likeliest encoding of text that is not UTF-8.
pub fn code_page(bytes: &[u8]) -> &'static Encoding {
    if is_mostly_utf8(bytes) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // In Big5, GBK and Shift JIS a character can end in the byte of `\`. Decoded as a backslash
    // at the end of a comment, it would join the next line to the comment. A short comment gives
    // the detector too little to go on, so these three are tried before a single-byte guess.
    let may_join_lines = bytes.windows(3).any(|three| matches!(three, [0x80..=0xff, b'\\', b'\n']));
    if may_join_lines && guess.is_single_byte() {
        let decodes_cleanly = |page: &&'static Encoding| {
            let (_, had_errors) = page.decode_without_bom_handling(bytes);
            !had_errors
        };
        return [BIG5, GBK, SHIFT_JIS].into_iter().find(decodes_cleanly).unwrap_or(guess);
    }
    guess
}

/// A stray byte or two among many valid characters do not make UTF-8 text anything else.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut multi_byte_characters = 0;
    let mut stray_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        multi_byte_characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray_bytes += chunk.invalid().len();
    }
    multi_byte_characters > 3 * stray_bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_wide_text_and_line_ends_give_the_clean_text() {
        let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let forms = [
            b"\xEF\xBB\xBFab\r\nc\r\n".to_vec(),
            b"ab\rc\r".to_vec(),
            wide("\u{feff}ab\r\nc\r\n"),
            wide("ab\nc\n"),
            "\u{feff}ab\nc\n".encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for form in forms {
            assert_eq!(decode(&form), "ab\nc\n");
        }
    }

    #[test]
    fn a_big5_comment_leaves_no_backslash() {
        assert!(!decode(&BIG5.encode("// 功\nint x;\n").0).contains('\\'));
    }

    #[test]
    fn a_stray_byte_spoils_only_itself() {
        assert_eq!(decode(&["ผลรวม".as_bytes(), b"\xE9"].concat()), "ผลรวม\u{fffd}");
    }

    #[test]
    fn test_data_keeps_bytes_that_are_not_utf8() {
        assert_eq!(tidy(b"\xE9\r\n"), b"\xE9\n");
    }
}
