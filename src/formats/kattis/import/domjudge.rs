//! What DOMjudge adds to the format: `domjudge-problem.ini`, and an older layout with no `data/`.

use crate::formats::notes::{Notes, unsupported};
use crate::formats::package::Package;
use crate::support::error::{Error, Place, Result};

pub const INI: &str = "domjudge-problem.ini";

/// The keys of `domjudge-problem.ini` that describe the problem. The others concern a contest.
#[derive(Default)]
pub struct Ini {
    pub name: Option<String>,
    pub time_limit: Option<String>,
}

/// DOMjudge's older packages have `1.in` and `1.out` at the top. Lists these under `data/secret`.
pub fn move_flat_tests(package: &mut Package) {
    if !package.has(INI) || package.is_folder("data") {
        return;
    }
    package.rename_files(|path| match path.rsplit_once('.').filter(|_| !path.contains('/')) {
        Some((stem, "in")) => format!("data/secret/{stem}.in"),
        Some((stem, "out")) => format!("data/secret/{stem}.ans"),
        _ => path.into(),
    });
}

impl Ini {
    /// A package need not have the file.
    pub fn read(package: &Package, notes: &mut Notes) -> Result<Self> {
        let text = package.optional_text(INI)?.unwrap_or_default();
        let mut ini = Self::default();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if line.is_empty() || line.starts_with([';', '#', '[']) {
                continue;
            }
            let error =
                |cause: &str| Error::input(cause).at(Place::new(package.show(INI), Some(number)));
            let Some((key, value)) = line.split_once('=') else {
                return Err(error("this line has no `=`").remedy("write `key = value`"));
            };
            let value = bare_value(value.trim());
            if value.is_empty() {
                continue;
            }
            match key.trim() {
                "name" => ini.name = Some(value.into()),
                "timelimit" => ini.time_limit = Some(value.into()),
                "points" => notes.push(format!(
                    "`points = {value}` in {INI} is a weight in a contest, and is not kept."
                )),
                key if key.starts_with("special_") => {
                    let feature = format!("`{key}`, a program that is kept on a DOMjudge server,");
                    return Err(error(&unsupported(&feature)).remedy(
                        "put it in output_validators/, set `validation: custom`, and remove this \
                         line",
                    ));
                }
                _ => {}
            }
        }
        Ok(ini)
    }
}

/// A value without its quotes, or without the comment that follows it.
fn bare_value(value: &str) -> &str {
    let in_quotes = |quote| value.strip_prefix(quote)?.rsplit_once(quote);
    let split = in_quotes('"').or(in_quotes('\'')).or(value.split_once(';'));
    split.map_or(value, |(inside, _)| inside.trim())
}
