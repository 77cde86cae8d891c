//! The Kattis problem package format, which ICPC contests, DOMjudge and BAPCtools use too.

mod adapter;
mod export;
mod flags;
mod import;
mod round_trip;

pub use export::{export, short_name};

use super::package::Package;
use super::reader::Format;

pub const FORMAT: Format = Format { manifest_name: "problem.yaml", recognises, read: import::read };

fn recognises(package: &Package) -> bool {
    let marks = ["problem.yaml", "domjudge-problem.ini", "data/secret"];
    marks.iter().any(|path| package.has(path) || package.is_folder(path))
}
