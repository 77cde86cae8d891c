//! A platform's download in, submissions out: whose each file is, and which files to judge.

mod choice;
mod handin;
mod handout;
mod inventory;
mod look;
mod named_path;
mod pasted;
mod pattern;
mod platform;
mod received;
mod submission;
mod survey;
mod unpacking;
mod wrapper;

pub use handin::Handin;
pub use inventory::REPEATED;
pub use look::{Look, NEEDS_A_LOOK};
pub use named_path::submission_at;
pub use pattern::Pattern;
pub use received::Received;
pub use submission::Submission;
pub use survey::{Class, FEEDBACK_ZIP, Survey, Unmatched};
