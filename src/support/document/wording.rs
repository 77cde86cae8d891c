//! Rewords the TOML parser's messages for people who do not know serde, and adds a remedy.

use crate::support::error::Error;

const LIMITS_REMEDY: &str =
    "limits go under [limits], as in `time = \"2s\"` and `memory = \"256MiB\"`";
const SYNTAX_REMEDY: &str = "mend this line: text goes in straight \"quotes\", \
    lists in [brackets], numbers and true or false in neither";

pub fn reword(message: &str) -> Error {
    // Serde puts the offending word in backticks, and then each word that it would accept.
    let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
    if let Some((word, accepted)) = quoted.split_first() {
        let looks_like_limit = word.starts_with("time") || word.starts_with("memory");
        if looks_like_limit && accepted.contains(&"limits") {
            return Error::input(format!("unknown key `{word}`")).remedy(LIMITS_REMEDY);
        }
        if message.ends_with("expected a map") {
            return Error::input(format!("`{word}` stands where a table is needed"))
                .remedy(format!("write {{ NAME = {word} }}, or a [table] of keys"));
        }
        if message.starts_with("unknown field") {
            return unknown("key", word, accepted);
        }
        if message.starts_with("unknown variant") {
            return unknown("value", word, accepted);
        }
        if message.starts_with("missing field") {
            return Error::input(format!("the key `{word}` is missing"))
                .remedy(format!("add a line `{word} = ...`"));
        }
    }
    // The judge's own deserialisers write their messages as "cause; remedy".
    let (cause, remedy) = message.split_once("; ").unwrap_or((message, SYNTAX_REMEDY));
    Error::input(cause).remedy(remedy)
}

fn unknown(kind: &str, word: &str, accepted: &[&str]) -> Error {
    // `[students.example.name]` makes a key of the end of an id.
    let is_about_student = accepted.contains(&"marks");
    let about_dots = if is_about_student { "; an id with a dot needs \"quotes\"" } else { "" };
    Error::input(format!("unknown {kind} `{word}`"))
        .remedy(format!("use one of: {}{about_dots}", accepted.join(", ")))
        .suggest(word, accepted.iter().copied())
}
