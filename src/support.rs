//! What every layer uses, and that knows nothing of judging.

pub mod archive;
pub mod content;
pub mod document;
pub mod error;
pub mod files;
pub mod template;
pub mod text;
pub mod units;
pub mod workers;
