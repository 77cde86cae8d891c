//! Reads `domjudge-problem.ini`.

use std::collections::BTreeMap;

use super::unsupported;
use crate::formats::Notes;
use crate::formats::package::Package;
use crate::support::error::{Error, Place, Result};

pub const INI: &str = "domjudge-problem.ini";

/// Returns `name` and `timelimit`, as far as it has them. Its other keys concern a contest.
pub fn read(package: &Package, notes: &mut Notes) -> Result<BTreeMap<String, String>> {
    let text = package.has(INI).then(|| package.text(INI)).transpose()?.unwrap_or_default();
    let mut ini = BTreeMap::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() || line.starts_with([';', '#', '[']) {
            continue;
        }
        let fail =
            |cause: String| Error::input(cause).at(Place::new(package.show(INI), Some(number)));
        let (key, value) = line
            .split_once('=')
            .ok_or_else(|| fail("this line has no `=`".into()).remedy("write `key = value`"))?;
        let (key, value) = (key.trim(), value.trim());
        let quoted =
            ['"', '\''].into_iter().find_map(|mark| value.strip_prefix(mark)?.rsplit_once(mark));
        let value = quoted.or(value.split_once(';')).map_or(value, |(inside, _)| inside.trim());
        match key {
            _ if value.is_empty() => {}
            "name" | "timelimit" => drop(ini.insert(key.into(), value.into())),
            _ if key.starts_with("special_") => {
                return Err(fail(unsupported(&format!(
                    "`{key}`, a program that is kept on a DOMjudge server,"
                )))
                .remedy(
                    "put it in output_validators/, set `validation: custom`, and remove this line",
                ));
            }
            "points" => notes.push(format!(
                "`points = {value}` in {INI} is a weight in a contest, and is not kept."
            )),
            _ => {}
        }
    }
    Ok(ini)
}
