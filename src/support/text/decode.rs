//! The one place where users' files are decoded.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

/// Any text file as UTF-8 with `\n` line ends.
pub fn decode(bytes: &[u8]) -> String {
    String::from_utf8(tidy(bytes)).unwrap_or_else(|legacy| {
        let bytes = legacy.as_bytes();
        code_page(bytes).decode_without_bom_handling(bytes).0.into_owned()
    })
}

/// Undoes what a file itself shows (a byte-order mark, UTF-16, CR and CRLF) and
/// guesses at no code page: for test data, where bytes matter.
pub fn tidy(bytes: &[u8]) -> Vec<u8> {
    let converted;
    let bytes = match (bytes.strip_prefix(b"\xEF\xBB\xBF"), marked_or_wide(bytes)) {
        (Some(unmarked), _) => unmarked,
        (None, Some(encoding)) => {
            converted = encoding.decode(bytes).0;
            converted.as_bytes()
        }
        (None, None) => bytes,
    };
    let mut clean = Vec::with_capacity(bytes.len());
    let mut rest = bytes;
    while let Some(at) = memchr::memchr(b'\r', rest) {
        clean.extend_from_slice(&rest[..at]);
        // CR CR LF is what a CRLF file becomes after a second conversion.
        let end = [&b"\r\r\n"[..], b"\r\n"].into_iter().find(|end| rest[at..].starts_with(end));
        clean.push(b'\n');
        rest = &rest[at + end.map_or(1, <[u8]>::len)..];
    }
    clean.extend_from_slice(rest);
    clean
}

/// Whether a file that starts like this has a byte-order mark or is UTF-16.
pub fn is_marked_or_wide(start: &[u8]) -> bool {
    marked_or_wide(start).is_some()
}

pub(super) fn marked_or_wide(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    // Unmarked UTF-16 shows itself by the zero half of each ASCII character.
    let pairs = bytes[..bytes.len().min(1024)].as_chunks::<2>().0;
    let ascii = |high: usize| {
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        pairs.iter().filter(|pair| pair[high] == 0 && is_text(pair[1 - high])).count()
    };
    let halves = [(1, UTF_16LE), (0, UTF_16BE)];
    let wide = halves.into_iter().find(|&(high, _)| ascii(high) * 2 > pairs.len().max(2));
    wide.map(|(_, encoding)| encoding).filter(|_| bytes.len().is_multiple_of(2))
}

/// The likeliest encoding of text that is not UTF-8.
pub fn code_page(bytes: &[u8]) -> &'static Encoding {
    // A stray byte or two do not make UTF-8 anything else.
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if sound > 3 * stray {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // In these three a character can end in the byte of `\`. Left as one at the
    // end of a comment it would swallow the next line, and a short comment gives
    // the detector too little to go on.
    let splices = bytes.windows(3).any(|three| three[0] >= 0x80 && &three[1..] == b"\\\n");
    let fits = |page: &&'static Encoding| !page.decode_without_bom_handling(bytes).1;
    if splices && guess.is_single_byte() {
        return [BIG5, GBK, SHIFT_JIS].into_iter().find(fits).unwrap_or(guess);
    }
    guess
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
