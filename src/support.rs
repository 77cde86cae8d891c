//! What every layer uses, and that knows nothing of judging.

pub mod archive;
pub mod cancel;
pub mod content;
pub mod document;
pub mod error;
pub mod files;
pub mod retry;
pub mod template;
pub mod text;
pub mod units;
pub mod workers;
