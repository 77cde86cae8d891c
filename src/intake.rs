//! A platform's download in, submissions out: whose each file is, and which files to judge.

mod choice;
mod class;
mod delivery;
mod functions;
mod handin;
mod handout;
mod inventory;
mod look;
mod named_path;
mod pasted;
mod pattern;
mod platform;
mod received;
pub mod site_export;
mod sorter;
mod submission;
mod survey;
mod unpacking;
mod uploads;
mod wrapper;

pub use class::{Class, Unmatched};
pub use delivery::Delivery;
pub use handin::Handin;
pub use inventory::REPEATED;
pub use look::{Look, NEEDS_A_LOOK};
pub use named_path::submission_at;
pub use pattern::Pattern;
pub use received::Received;
pub use submission::Submission;
pub use survey::{ChosenFiles, FEEDBACK_ZIP, Survey};
pub use uploads::{Rejection, Upload, sources_among, submission_of};
