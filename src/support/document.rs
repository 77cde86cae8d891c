//! Files with a format version. A TOML file is kept as text, so that any error can point into it.

mod json;
mod wording;

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeOwned, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use toml::Spanned;

pub use json::{parse_json, read_json, write_json};

use crate::support::error::{Error, Place, Result};
use crate::support::text;

/// The remedy for a file that is too new, by which that error is also recognised.
const UPGRADE: &str = "install a newer judge";

/// The text of a TOML file, and the name by which messages call it.
#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    text: Arc<str>,
}

impl Document {
    pub fn new(name: impl Into<String>, bytes: &[u8]) -> Self {
        Self { name: name.into(), text: text::decode(bytes).into() }
    }

    /// With `\n` for every line end.
    pub fn text(&self) -> &str {
        &self.text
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
                Err(too_new("this", *format.get_ref(), newest).at(self.place(format.span())))
            }
            Some(format) if *format.get_ref() == 0 => {
                Err(self.error(format.span(), "there is no format 0").remedy("write `format = 1`"))
            }
            _ => self.deserialize(),
        }
    }

    /// The file's keys and values, without the comments.
    pub fn table(&self) -> Result<toml::Table> {
        self.deserialize()
    }

    /// The first line that sets `key`, or else the file as a whole.
    pub fn place_of(&self, key: &str) -> Place {
        let sets_key = |line: &str| {
            let dotted_key = line.split('=').next().unwrap_or_default().trim();
            dotted_key.rsplit('.').next() == Some(key)
        };
        Place::new(&self.name, self.text.lines().position(sets_key).map(|index| index + 1))
    }

    /// The place of a range of bytes in the text.
    pub fn place(&self, span: Range<usize>) -> Place {
        let line = 1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        Place {
            file: self.name.clone(),
            line: Some(line),
            excerpt: Some((self.text.clone(), span)),
        }
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place(span))
    }

    fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|cause| {
            let span = cause.span().unwrap_or(0..0);
            wording::reword(cause.message()).at(self.place(span))
        })
    }
}

fn too_new(what: impl fmt::Display, version: u32, newest: u32) -> Error {
    Error::input(format!("{what} is format {version}; this judge reads up to {newest}"))
        .remedy(UPGRADE)
}

/// Recovers from the failure to read a file that can be done without, by giving the default. A file
/// in a newer format stays an error.
pub fn default_unless_too_new<T: Default>(error: Error) -> Result<T> {
    if error.remedy.as_deref() == Some(UPGRADE) { Err(error) } else { Ok(T::default()) }
}

/// The TOML value that `value` serialises to.
pub fn value_of(value: impl Serialize) -> Result<toml::Value> {
    toml::Value::try_from(value).map_err(unwritable)
}

pub fn as_toml(value: &impl Serialize) -> Result<String> {
    toml::to_string_pretty(value).map_err(unwritable)
}

fn unwritable(cause: toml::ser::Error) -> Error {
    Error::judge(format!("cannot write TOML: {cause}"))
}

/// For `deserialize_with` on a key that takes one table or string, or a list of them.
pub fn one_or_more<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    struct Items<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for Items<T> {
        type Value = Vec<T>;

        fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
            out.write_str("a table or a string, or a list of them")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
            Ok(vec![T::deserialize(text.into_deserializer())?])
        }

        fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Vec<T>, A::Error> {
            Ok(vec![T::deserialize(MapAccessDeserializer::new(table))?])
        }

        fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Vec<T>, A::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(list))
        }
    }
    deserializer.deserialize_any(Items(PhantomData))
}
