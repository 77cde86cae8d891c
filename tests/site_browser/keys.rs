//! Key presses, as the events that a keyboard would cause.

use serde_json::{Value, json};

const MODIFIERS: [(&str, u8); 3] = [("Alt+", 1), ("Control+", 2), ("Shift+", 8)];
/// Chromium finds what a key does by its Windows virtual-key code.
const CODES: [(&str, u32); 10] = [
    ("Backspace", 8),
    ("Tab", 9),
    ("Enter", 13),
    ("Escape", 27),
    ("End", 35),
    ("Home", 36),
    ("ArrowLeft", 37),
    ("ArrowUp", 38),
    ("ArrowRight", 39),
    ("ArrowDown", 40),
];

/// The key going down and coming up. A chord is a character, or a name such as `Shift+Tab`.
pub fn events(chord: &str) -> [Value; 2] {
    let mut key = chord;
    let mut modifiers = 0;
    for (prefix, bit) in MODIFIERS {
        if let Some(rest) = key.strip_prefix(prefix) {
            (key, modifiers) = (rest, modifiers | bit);
        }
    }
    let named = CODES.iter().find(|(name, _)| *name == key).map(|(_, code)| *code);
    let letter = key.chars().next().filter(char::is_ascii_alphanumeric);
    let code = named.or(letter.map(|letter| letter.to_ascii_uppercase().into())).unwrap_or(0);
    let text = match key {
        _ if modifiers != 0 => "",
        "Enter" => "\r",
        _ if named.is_some() => "",
        _ => key,
    };
    let down = if text.is_empty() { "rawKeyDown" } else { "keyDown" };
    [(down, text), ("keyUp", "")].map(|(kind, text)| {
        json!({
            "type": kind,
            "key": key,
            "text": text,
            "modifiers": modifiers,
            "windowsVirtualKeyCode": code,
        })
    })
}
