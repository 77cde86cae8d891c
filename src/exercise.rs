//! What a student needs beside verdicts.

mod starter;

pub use starter::starter;
