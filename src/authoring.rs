//! Writing a problem, checking it, and handing it out.

mod mutants;
mod mutation;
mod pack;
mod scaffold;
mod verify;

pub use mutation::{Mutation, Survivor};
pub use pack::pack;
pub use scaffold::scaffold;
pub use verify::{Finding, Severity, Timing, Verification, verify};
