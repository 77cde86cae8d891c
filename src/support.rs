//! Errors, text, files, archives and units: what every layer uses. Nothing here knows about
//! judging.

pub mod archive;
pub mod cancel;
pub mod content;
pub mod document;
pub mod error;
pub mod files;
pub mod retry;
pub mod sync;
pub mod template;
pub mod text;
pub mod time;
pub mod units;
pub mod workers;
