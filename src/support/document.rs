//! Versioned files: TOML, kept as text so that any error can point into it, and JSON.

use std::fmt;
use std::io::{self, Write};
use std::marker::PhantomData;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeOwned, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use toml::Spanned;

use crate::support::error::{Error, Place, Result};
use crate::support::units::Size;
use crate::support::{files, text};

const UPGRADE: &str = "install a newer judge";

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
                Err(too_new("this", *format.get_ref(), newest).at(self.place(format.span())))
            }
            Some(format) if *format.get_ref() == 0 => {
                Err(self.error(format.span(), "there is no format 0").remedy("write `format = 1`"))
            }
            _ => self.deserialize(),
        }
    }

    /// Its keys and values, without the comments.
    pub fn table(&self) -> Result<toml::Table> {
        self.deserialize()
    }

    /// The first line that sets `key`, or else the file as a whole.
    pub fn place_of(&self, key: &str) -> Place {
        let sets = |line: &str| {
            line.split('=').next().is_some_and(|left| left.trim().rsplit('.').next() == Some(key))
        };
        Place::new(&self.name, self.text.lines().position(sets).map(|index| index + 1))
    }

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
        toml::from_str(&self.text).map_err(|cause| self.explain(&cause))
    }

    /// Rewords serde's messages, which quote the wrong word and then the right ones.
    fn explain(&self, cause: &toml::de::Error) -> Error {
        let (span, message) = (cause.span().unwrap_or(0..0), cause.message());
        let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
        let starts = |start| message.starts_with(start);
        match quoted.split_first() {
            Some((word, known))
                if known.contains(&"limits")
                    && ["time", "memory"].iter().any(|limit| word.starts_with(limit)) =>
            {
                self.error(span, format!("unknown key `{word}`")).remedy(
                    "limits go under [limits], as in `time = \"2s\"` and `memory = \"256MiB\"`",
                )
            }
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

fn too_new(what: impl fmt::Display, version: u32, newest: u32) -> Error {
    Error::input(format!("{what} is format {version}; this judge reads up to {newest}"))
        .remedy(UPGRADE)
}

/// Reads a file of the judge's own whose `schema` is at most `newest`.
pub fn read_json<T: DeserializeOwned>(path: &Path, newest: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u32,
    }
    let bytes = files::read(path, Size::mib(2048))?;
    let bytes = if text::is_marked_or_wide(&bytes) { text::tidy(&bytes) } else { bytes };
    let damaged = |cause| {
        Error::input(format!("{} is not as the judge wrote it: {cause}", path.display()))
            .remedy("grade again")
    };
    match serde_json::from_slice(&bytes).map_err(damaged)? {
        Versioned { schema } if schema > newest => Err(too_new(path.display(), schema, newest)),
        _ => serde_json::from_slice(&bytes).map_err(damaged),
    }
}

/// For a file that can be done without: any failure to read it gives the default, unless it is of a newer format.
pub fn default_unless_too_new<T: Default>(error: Error) -> Result<T> {
    if error.remedy.as_deref() == Some(UPGRADE) { Err(error) } else { Ok(T::default()) }
}

pub fn write_json(value: &impl Serialize, mut out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut out, value)?;
    out.write_all(b"\n")
}

pub fn value_of(value: impl Serialize) -> Result<toml::Value> {
    toml::Value::try_from(value)
        .map_err(|cause| Error::judge(format!("cannot write TOML: {cause}")))
}

pub fn as_toml(value: &impl Serialize) -> Result<String> {
    toml::to_string_pretty(value)
        .map_err(|cause| Error::judge(format!("cannot write TOML: {cause}")))
}

/// For `deserialize_with` on a key that takes one table or string, or a list of them.
pub fn one_or_more<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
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
    from.deserialize_any(Items(PhantomData))
}
