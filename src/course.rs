//! A class's marks: assignments, grading, results, shards, rosters and gradebooks.

pub mod assignment;
pub mod attempts;
mod gradebook;
mod grading;
pub mod marking;
mod matching;
mod merge;
pub mod preview;
mod results;
mod results_folder;
mod roster;
mod settling;
mod shard;
mod sheet;
pub mod similar;
mod sources;
pub mod term;
mod worksheet;

pub use assignment::Assignment;
pub use gradebook::{Filled, Gradebook, GradebookOptions, check_columns};
pub use grading::Grading;
pub use matching::id_key;
pub use merge::{machines_differ, merge};
pub use results::{Change, Column, Machine, Outcome, Results, Student, label};
pub use results_folder::ResultsFolder;
pub use roster::Roster;
pub use shard::Shard;
pub use sources::Sources;
