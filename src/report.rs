//! Views of reports, results and problems. Each returns text or fills a writer;
//! colour is always written, and removed on the way out where it does not belong.

pub mod csv;
mod diagnosis;
mod diff;
pub mod error;
pub mod junit;
pub mod explanation;
mod markdown;
pub mod marks;
pub mod problems;
pub mod style;
pub mod submission;
mod table;
pub mod verification;
