//! The files that make a folder a workspace. Among them are JSON Schemas of its TOML files, made
//! from the types that read those files, so that editors can complete them.

use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;

use super::manifest::ProblemFile;
use super::settings::SettingsFile;

/// The paths and contents of `judge.toml`, the schemas, and the file that points editors to them.
/// The caller gives the type of an assignment's file, which belongs to a later layer.
pub fn workspace_files<AssignmentFile: JsonSchema>(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let files = [
        ("judge.toml", include_str!("../../judge.toml").into()),
        (".taplo.toml", include_str!("../../.taplo.toml").into()),
        ("schemas/judge.schema.json", schema_of::<SettingsFile>()),
        ("schemas/problem.schema.json", schema_of::<ProblemFile>()),
        ("schemas/assignment.schema.json", schema_of::<AssignmentFile>()),
    ];
    files.map(|(name, text)| (folder.join(name), text.into_bytes())).into()
}

fn schema_of<T: JsonSchema>() -> String {
    // Draft 7 is the newest that all TOML editors know.
    let schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<T>();
    format!("{:#}\n", schema.as_value())
}
