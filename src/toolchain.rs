//! From source files to a program that can be run: languages, their compilers
//! on this machine, and confined, cached builds.

mod build_folder;
mod builder;
mod canary;
mod compile;
mod compilers;
mod diagnostics;
mod elf;
mod executables;
mod fault;
mod grader;
mod grader_build;
mod headers;
mod host;
mod identity;
mod includes;
mod installed;
mod jury;
mod language;
mod library;
mod linking;
mod messages;
mod preamble;
mod probe;
mod program;
pub mod project;
mod run_folder;
mod scratch;
mod source;
mod symbols;
mod warnings;
mod wrapper;

pub use builder::{Build, Builder};
pub use canary::Health;
pub use diagnostics::{Severity, diagnostics, first_error};
pub use grader::{Grader, Graders};
pub use host::Host;
pub use includes::looks_like_cpp;
pub use language::{Language, LanguageTable, Languages, without_txt};
pub use messages::{COMPILER_TIMED_OUT, limit_named_in};
pub use program::{Call, Program};
pub use run_folder::{RunFolder, Written};
pub use scratch::PREFIX as SCRATCH_PREFIX;
pub use source::Source;
pub use symbols::{Symbols, Variable};
