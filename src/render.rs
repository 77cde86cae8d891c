//! Views of reports, results and problems. Each returns text or fills a writer;
//! colour is always written, and removed on the way out where it does not belong.

pub mod csv;
mod diagnosis;
mod diff;
pub mod error;
pub mod explanation;
pub mod health;
mod insights;
pub mod junit;
mod markdown;
pub mod marks;
pub mod matches;
pub mod pages;
pub mod problems;
mod similar;
pub mod style;
pub mod submission;
mod table;
pub mod verification;
