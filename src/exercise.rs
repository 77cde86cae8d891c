//! What a student needs beside verdicts: a place to start, a record of progress, and the tests
//! that lie beside a solution.

mod current;
mod loose_tests;
mod progress;
mod solutions;

pub use current::{Current, current};
pub use loose_tests::LooseTests;
pub use progress::{Progress, Standing};
pub use solutions::{language_to_start, last_saved, solutions, start};
