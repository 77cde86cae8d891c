//! JSON Schemas of the two TOML files, made from the types that read them, so that editors can complete them.

use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;

use super::manifest::ProblemFile;
use super::settings::SettingsFile;

/// What makes `folder` a workspace: `judge.toml`, the schemas, and the file that points editors to them.
pub fn workspace_files(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let files = [
        ("judge.toml", include_str!("../../judge.toml").into()),
        (".taplo.toml", include_str!("../../.taplo.toml").into()),
        ("schemas/judge.schema.json", of::<SettingsFile>()),
        ("schemas/problem.schema.json", of::<ProblemFile>()),
    ];
    files.map(|(name, text)| (folder.join(name), text.into_bytes())).into()
}

fn of<T: JsonSchema>() -> String {
    // The newest draft that TOML editors all know.
    format!(
        "{:#}\n",
        SchemaSettings::draft07().into_generator().into_root_schema_for::<T>().as_value()
    )
}
