//! The names of human languages, and the language that a text is written in.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

/// Codes of three letters are taken only from this list, or `statement.old.md` and
/// `statement.bak.md` would be handed out as translations.
const LONG_CODES: [&str; 10] =
    ["ast", "ceb", "ckb", "fil", "haw", "hmn", "kab", "kok", "nan", "yue"];

/// What surrounds the tag in the line with which a statement names its own language.
const MARK: (&str, &str) = ("<!-- language:", "-->");

/// A tag of BCP 47 in its usual spelling, such as `th`, `zh-CN` or `sr-Latn`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LanguageTag(String);

impl LanguageTag {
    /// Takes any case, and `_` for `-`.
    pub fn new(tag: &str) -> Option<Self> {
        let lower_case = tag.to_ascii_lowercase();
        let mut parts = lower_case.split(['-', '_']);
        let mut spelt = parts.next()?.to_string();
        let is_short_code = spelt.len() == 2 && spelt.bytes().all(|byte| byte.is_ascii_lowercase());
        if !is_short_code && !LONG_CODES.contains(&spelt.as_str()) {
            return None;
        }
        for part in parts {
            let is_letters = part.bytes().all(|byte| byte.is_ascii_lowercase());
            spelt.push('-');
            match part.len() {
                2 if is_letters => spelt += &part.to_ascii_uppercase(),
                3 if part.bytes().all(|byte| byte.is_ascii_digit()) => spelt += part,
                4 if is_letters => spelt += &(part[..1].to_ascii_uppercase() + &part[1..]),
                _ => return None,
            }
        }
        Some(Self(spelt))
    }

    /// The language of a locale such as `th_TH.UTF-8`. `C` and `POSIX` have none.
    pub fn of_locale(locale: &str) -> Option<Self> {
        Self::new(locale.split(['.', '@']).next()?)
    }

    pub fn english() -> Self {
        Self("en".into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether `other` is this language, or a variety of it.
    pub fn covers(&self, other: &Self) -> bool {
        other.0.strip_prefix(&self.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    }
}

impl fmt::Display for LanguageTag {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// The line with which a `statement.md` says what language it is in.
pub fn language_mark(language: &LanguageTag) -> String {
    format!("{} {language} {}", MARK.0, MARK.1)
}

/// The language that a statement names in a [`language_mark`], or else the one that its letters
/// suggest. Latin letters with hardly an accent are taken for English.
pub fn language_of(markdown: &str) -> Option<LanguageTag> {
    let marked = markdown.lines().find_map(|line| {
        LanguageTag::new(line.trim().strip_prefix(MARK.0)?.strip_suffix(MARK.1)?.trim())
    });
    if marked.is_some() {
        return marked;
    }
    // Greek letters are left out, being mostly mathematics.
    let is_letter = |c: &char| c.is_alphabetic() && !('\u{370}'..='\u{3ff}').contains(c);
    let letters: Vec<_> = markdown.nfc().filter(is_letter).collect();
    let share = |is_counted: &dyn Fn(&char) -> bool| {
        letters.iter().filter(|letter| is_counted(letter)).count() as f64 / letters.len() as f64
    };
    // Japanese comes before Chinese, whose characters it also uses.
    let scripts = [
        ("th", '\u{e00}'..='\u{e7f}'),
        ("ja", '\u{3040}'..='\u{30ff}'),
        ("ko", '\u{ac00}'..='\u{d7af}'),
        ("zh", '\u{4e00}'..='\u{9fff}'),
    ];
    match scripts.iter().find(|(_, range)| share(&|letter| range.contains(letter)) > 0.1) {
        Some((tag, _)) => LanguageTag::new(tag),
        None => (share(&char::is_ascii) > 0.99).then(LanguageTag::english),
    }
}
