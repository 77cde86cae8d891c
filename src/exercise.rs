//! What a student needs beside verdicts: a place to start, and a record of progress.

mod desk;
mod progress;
mod starter;

pub use desk::{solutions, start};
pub use progress::{Progress, Standing};
pub use starter::starter;
