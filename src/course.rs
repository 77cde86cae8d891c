//! A class's marks: grading, results, shards, rosters and gradebooks.

mod gradebook;
mod grading;
mod matching;
mod merge;
mod results;
mod results_folder;
mod roster;
mod shard;
mod sheet;
pub mod similar;
mod sources;
mod worksheet;

pub use gradebook::{Filled, Gradebook, GradebookOptions, check_columns};
pub use grading::Grading;
pub use merge::{machines_differ, merge};
pub use results::{Change, Column, Results, Student, label};
pub use results_folder::ResultsFolder;
pub use roster::Roster;
pub use shard::Shard;
pub use sources::Sources;
