//! What a student needs beside verdicts: a place to start, and a record of progress.

mod progress;
mod solutions;

pub use progress::{Progress, Standing};
pub use solutions::{solutions, start};
