//! Reads `judge.toml`: the workspace's default limits, and its languages.

use std::collections::BTreeMap;
use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::key_shapes::Amount;
use crate::sandbox::Limits;
use crate::support::document::Document;
use crate::support::error::Result;
use crate::support::units::{Size, written_size, written_time};
use crate::toolchain::{LanguageTable, Languages};

const FORMAT: u32 = 1;

const DEFAULT_RUN_LIMITS: Limits =
    Limits::new(Duration::from_secs(1), Size::mib(256), Size::mib(64));
const DEFAULT_COMPILE_LIMITS: Limits =
    Limits::new(Duration::from_secs(30), Size::mib(2048), Size::mib(128));

pub struct Settings {
    /// The limits of a problem that sets none.
    pub limits: Limits,
    /// The limits on a compiler.
    pub compile: Limits,
    pub languages: Languages,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "judge.toml")]
pub struct SettingsFile {
    /// The version of this format; 1 when absent.
    #[serde(rename = "format")]
    #[schemars(with = "u32")]
    _format: IgnoredAny,
    /// The defaults for every problem.
    limits: LimitsTable,
    /// The limits on a compiler.
    compile: LimitsTable,
    #[schemars(with = "BTreeMap<String, LanguageTable>")]
    languages: BTreeMap<String, Spanned<LanguageTable>>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct LimitsTable {
    /// CPU time: "500ms", or a number of seconds.
    #[serde(deserialize_with = "written_time")]
    #[schemars(with = "Option<Amount>")]
    time: Option<Duration>,
    /// Peak resident memory: "256MiB", or a number of MiB.
    #[serde(deserialize_with = "written_size")]
    #[schemars(with = "Option<Amount>")]
    memory: Option<Size>,
    /// For each of stdout and stderr.
    #[serde(deserialize_with = "written_size")]
    #[schemars(with = "Option<Amount>")]
    output: Option<Size>,
}

impl Settings {
    pub fn parse(document: &Document) -> Result<Self> {
        let file: SettingsFile = document.parse(FORMAT)?;
        Ok(Self {
            limits: file.limits.with_defaults(DEFAULT_RUN_LIMITS),
            compile: file.compile.with_defaults(DEFAULT_COMPILE_LIMITS),
            languages: Languages::built_in()?.overlaid(file.languages, document)?,
        })
    }
}

impl LimitsTable {
    /// The limits that the table sets, with the rest taken from `defaults`.
    pub fn with_defaults(&self, defaults: Limits) -> Limits {
        Limits {
            time: self.time.unwrap_or(defaults.time),
            memory: self.memory.unwrap_or(defaults.memory),
            output: self.output.unwrap_or(defaults.output),
            ..defaults
        }
    }
}
