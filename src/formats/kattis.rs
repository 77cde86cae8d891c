//! The Kattis problem package format, which ICPC and DOMjudge use too.

mod adapter;
pub mod export;
mod flags;
pub mod import;
