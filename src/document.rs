//! A user's TOML file, kept as text so that any error can point into it.

use std::ops::Range;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::error::{Error, Place, Result};
use crate::text;

#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    text: Arc<str>,
}

impl Document {
    pub fn new(name: impl Into<String>, bytes: &[u8]) -> Self {
        Self { name: name.into(), text: text::decode(bytes).into() }
    }

    /// Parses a file whose `format` is at most `newest`.
    pub fn parse<T: DeserializeOwned>(&self, newest: u32) -> Result<T> {
        #[derive(Deserialize)]
        struct Versioned {
            format: Option<Spanned<u32>>,
        }
        // The version is read first: a newer file's unknown keys are not its fault.
        match self.deserialize::<Versioned>()?.format {
            Some(format) if *format.get_ref() > newest => {
                let message = format!("this is format {format}; this judge reads up to {newest}");
                Err(self.error(format.span(), message).remedy("install a newer judge"))
            }
            Some(format) if *format.get_ref() == 0 => {
                Err(self.error(format.span(), "there is no format 0").remedy("write `format = 1`"))
            }
            _ => self.deserialize(),
        }
    }

    pub fn place(&self, span: Range<usize>) -> Place {
        Place { file: self.name.clone(), text: self.text.clone(), span }
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place(span))
    }

    fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|cause| self.explain(&cause))
    }

    /// Rewords serde's messages, which quote the wrong word and then the right ones.
    fn explain(&self, cause: &toml::de::Error) -> Error {
        let (span, message) = (cause.span().unwrap_or(0..0), cause.message());
        let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
        let starts = |start| message.starts_with(start);
        match quoted.split_first() {
            Some((word, known)) if starts("unknown field") || starts("unknown variant") => {
                let kind = if starts("unknown field") { "key" } else { "value" };
                self.error(span, format!("unknown {kind} `{word}`"))
                    .remedy(format!("use one of: {}", known.join(", ")))
                    .suggest(word, known.iter().copied())
            }
            Some((key, _)) if starts("missing field") => self
                .error(span, format!("the key `{key}` is missing"))
                .remedy(format!("add a line `{key} = ...`")),
            _ => match message.split_once("; ") {
                Some((cause, remedy)) => self.error(span, cause).remedy(remedy),
                None => self.error(span, message).remedy(
                    "mend this line: text goes in straight \"quotes\", lists in [brackets], \
                     numbers and true or false in neither",
                ),
            },
        }
    }
}
