//! Reads a package's YAML, and quotes text for it. Every scalar stays as it was written, since
//! `007` or `1.50` may be a title or an argument. Every node keeps its line, for errors.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

use crate::support::error::{Error, Place, Result};

/// The most levels of lists and maps, which bounds the recursion.
const DEEPEST: usize = 32;

/// A node of a YAML document, with its place in the file.
#[derive(Clone)]
pub struct Yaml {
    /// Shared, so that an alias costs nothing however large its anchor is.
    value: Rc<Value>,
    file: Rc<str>,
    line: usize,
}

enum Value {
    Null,
    Text(String),
    List(Vec<Yaml>),
    Map(Vec<(Yaml, Yaml)>),
}

impl Yaml {
    /// `file` names the text in errors. A text with no document reads as an empty map.
    pub fn parse(file: &str, text: &str) -> Result<Self> {
        let mut reader =
            Reader { parser: Parser::new_from_str(text), file: file.into(), anchors: [].into() };
        let first = reader.node(0)?;
        match (first, reader.node(0)?) {
            (_, Some(second)) if !second.is_null() => {
                Err(second.error("a second document starts here").remedy("remove the `---`"))
            }
            (Some(first), _) => Ok(first),
            (None, _) => Ok(Self { value: Value::Null.into(), file: file.into(), line: 1 }),
        }
    }

    /// An error that points at this node's line.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(Place::new(&self.file, Some(self.line)))
    }

    /// The value of `key`, if this is a map. A key with no value counts as absent.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Map(pairs) = &*self.value else { return None };
        let found = pairs.iter().find(|(name, _)| name.text().is_ok_and(|name| name == key));
        found.map(|(_, value)| value).filter(|value| !value.is_null())
    }

    pub fn is_map(&self) -> bool {
        matches!(*self.value, Value::Map(_))
    }

    /// The keys and values of a map.
    pub fn pairs(&self) -> Result<&[(Self, Self)]> {
        match &*self.value {
            Value::Map(pairs) => Ok(pairs),
            Value::Null => Ok(&[]),
            _ => Err(self.error("expected keys with values").remedy("write `key: value` lines")),
        }
    }

    /// Refuses a map with a key that is not among the space-separated `known` ones.
    pub fn check_keys(&self, known: &str) -> Result<()> {
        self.pairs()?.iter().try_for_each(|(key, _)| key.among("key", known).map(drop))
    }

    /// The text of a scalar, which must be among the space-separated `known` words.
    pub fn one_of(&self, known: &str) -> Result<&str> {
        self.among("value", known)
    }

    pub fn text(&self) -> Result<&str> {
        match &*self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.error("expected a single value").remedy("write it in \"quotes\"")),
        }
    }

    /// The items of a list, or a single value as a list of one.
    pub fn items(&self) -> &[Self] {
        match &*self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// A list of strings, or one string split at its spaces.
    pub fn words(&self) -> Result<Vec<String>> {
        match &*self.value {
            Value::Null => Ok(Vec::new()),
            Value::List(items) => items.iter().map(|item| item.text().map(String::from)).collect(),
            _ => Ok(self.text()?.split_whitespace().map(String::from).collect()),
        }
    }

    /// A number from 0 to 10^9.
    pub fn number(&self) -> Result<f64> {
        let text = self.text()?;
        let number = text.replace('_', "").parse().ok();
        number.filter(|number| (0.0..=1e9).contains(number)).ok_or_else(|| {
            self.error(format!("`{text}` is not a number from 0 to 10^9"))
                .remedy("write a plain number, with no unit")
        })
    }

    pub fn boolean(&self) -> Result<bool> {
        match self.text()?.to_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            other => Err(self
                .error(format!("`{other}` is not a truth value"))
                .remedy("write true or false")),
        }
    }

    fn is_null(&self) -> bool {
        matches!(*self.value, Value::Null)
    }

    /// `kind` says in an error what this scalar is: a key or a value.
    fn among(&self, kind: &str, known: &str) -> Result<&str> {
        let word = self.text()?;
        let known: Vec<_> = known.split_whitespace().collect();
        if known.contains(&word) {
            return Ok(word);
        }
        Err(self
            .error(format!("unknown {kind} `{word}`"))
            .remedy(format!("use one of: {}", known.join(", ")))
            .suggest(word, known))
    }
}

/// Builds nodes from the parser's events.
struct Reader<'a> {
    parser: Parser<std::str::Chars<'a>>,
    file: Rc<str>,
    /// The nodes that an alias can name, by the parser's number for their anchor.
    anchors: HashMap<usize, Yaml>,
}

impl Reader<'_> {
    /// Reads the next node. Returns `None` at the end of a list, a map or the file.
    fn node(&mut self, depth: usize) -> Result<Option<Yaml>> {
        let file = self.file.clone();
        let syntax_error = |line, cause: &str| {
            Error::input(format!("this cannot be read as YAML: {cause}"))
                .at(Place::new(&file, Some(line)))
                .remedy("indent with spaces, and put text that holds `:` or `#` in \"quotes\"")
        };
        loop {
            let next = self.parser.next_token();
            let (event, mark) =
                next.map_err(|cause| syntax_error(cause.marker().line(), cause.info()))?;
            let line = mark.line();
            let (value, anchor) = match event {
                _ if depth > DEEPEST => {
                    return Err(syntax_error(line, "it is nested over 32 deep"));
                }
                Event::StreamEnd | Event::SequenceEnd | Event::MappingEnd => return Ok(None),
                Event::Alias(anchor) => {
                    let known = self.anchors.get(&anchor).cloned();
                    return known
                        .map(Some)
                        .ok_or_else(|| syntax_error(line, "an alias holds itself"));
                }
                Event::Scalar(text, TScalarStyle::Plain, anchor, _)
                    if ["", "~", "null"].contains(&text.as_str()) =>
                {
                    (Value::Null, anchor)
                }
                Event::Scalar(text, _, anchor, _) => (Value::Text(text), anchor),
                Event::SequenceStart(anchor, _) => (Value::List(self.children(depth)?), anchor),
                Event::MappingStart(anchor, _) => (map_of(&self.children(depth)?)?, anchor),
                _ => continue,
            };
            let node = Yaml { value: value.into(), file: file.clone(), line };
            self.anchors.insert(anchor, node.clone());
            return Ok(Some(node));
        }
    }

    /// Reads the nodes up to the end of the list or the map that has just started.
    fn children(&mut self, depth: usize) -> Result<Vec<Yaml>> {
        std::iter::from_fn(|| self.node(depth + 1).transpose()).collect()
    }
}

/// Makes a map of `nodes`, which are keys and values in turn.
fn map_of(nodes: &[Yaml]) -> Result<Value> {
    let (pairs, _) = nodes.as_chunks();
    let mut seen = HashSet::new();
    for [key, _] in pairs {
        if !seen.insert(key.text()?) {
            let message = format!("the key `{}` appears twice", key.text()?);
            return Err(key.error(message).remedy("remove one of them"));
        }
    }
    Ok(Value::Map(pairs.iter().map(|[key, value]| (key.clone(), value.clone())).collect()))
}

/// Writes any text as one YAML string, on one line.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        let needs_escape = character.is_control()
            || matches!(character, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if needs_escape => quoted += &format!("\\u{:04x}", character as u32),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const FRAGMENTS_OF_YAML: &str = r"([-:\[\]{},&*?#|>'a \n]|---){0,24}";

    proptest! {
        #![proptest_config(crate::seeded(1000))]

        #[test]
        fn quoted_text_reads_back_as_itself(characters in any::<Vec<char>>()) {
            let text = String::from_iter(characters);
            let read = Yaml::parse("f", &format!("name: {}\n", quote(&text))).unwrap();
            prop_assert_eq!(read.get("name").unwrap().text().unwrap(), text);
        }

        #[test]
        fn any_text_is_read_or_refused_with_a_line(text in FRAGMENTS_OF_YAML) {
            if let Err(error) = Yaml::parse("f", &text) {
                prop_assert!(error.place.is_some_and(|place| place.line.is_some()));
            }
        }
    }
}
