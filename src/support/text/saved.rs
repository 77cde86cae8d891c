//! Decodes a text file and remembers its encoding, so that it can be written back as it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::decode::{code_page, evident_encoding};

pub struct Saved {
    /// The text with its own line ends, and with no byte-order mark.
    pub text: String,
    /// The code page, if it had to be guessed because neither the file nor the user gave one.
    pub guessed: Option<&'static Encoding>,
    encoding: &'static Encoding,
    has_bom: bool,
    /// Whether some bytes were not valid in that encoding.
    damaged: bool,
}

impl Saved {
    /// `stated` is the encoding that the user gave. It is only used for a file that is not Unicode.
    pub fn new(bytes: &[u8], stated: Option<&'static Encoding>) -> Self {
        let utf8 = str::from_utf8(bytes).is_ok().then_some(UTF_8);
        let known = evident_encoding(bytes).or(utf8).or(stated);
        let encoding = known.unwrap_or_else(|| code_page(bytes));
        let (text, _, damaged) = encoding.decode(bytes);
        Self {
            text: text.trim_start_matches('\u{feff}').into(),
            damaged,
            guessed: known.is_none().then_some(encoding),
            encoding,
            has_bom: Encoding::for_bom(bytes).is_some(),
        }
    }

    /// The first line with bytes that could not be decoded, and so cannot be written back.
    pub fn first_damaged_line(&self) -> Option<usize> {
        let place = self.text.find(char::REPLACEMENT_CHARACTER).filter(|_| self.damaged)?;
        Some(self.text[..place].matches('\n').count() + 1)
    }

    /// Encodes `text` as the file was, with a byte-order mark if it had one.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = if self.has_bom { format!("\u{feff}{text}") } else { text.into() };
        match self.encoding {
            wide if wide == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            wide if wide == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            other => other.encode(&text).0.into(),
        }
    }
}

/// Tells the user that the code page of `what` was guessed, and how to give another.
pub fn guess_warning(what: &str, page: &'static Encoding) -> String {
    format!(
        "{what}: not all UTF-8, so read as {}. If names look wrong, pass --encoding, \
         such as windows-874, windows-1258, big5 or gbk.",
        page.name()
    )
}
