//! Imports problems from other judges' packages, and exports them to such packages. What one side
//! cannot express is refused by name, or reported in a note.
//!
//! An import has four steps, of which only the second depends on the format:
//!
//! 1. [`recognise`] opens the folder or zip as a [`package`], and picks its format.
//! 2. The format's [`reader`] fills an [`imported::ImportedProblem`].
//! 3. The [`writer`] turns that into `problem.toml` and the problem's files.
//! 4. The [`trial`] runs the problem's programs in the sandbox.
//!
//! To add a format, give it a module like [`kattis`] that defines a [`reader::Format`], and list
//! that in `recognise::FORMATS`.

// The formats.
mod kattis;
mod plain;

// What they share.
mod import;
mod imported;
mod latex;
mod manifest;
mod names;
mod notes;
mod options;
mod package;
mod program;
mod reader;
mod recognise;
mod trial;
mod writer;
mod yaml;

pub use import::import;
pub use kattis::{export, short_name};
pub use options::ImportOptions;
