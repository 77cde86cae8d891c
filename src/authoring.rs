//! Writing a problem, checking it, and handing it out.

mod finding;
mod mutants;
mod mutation;
mod pack;
mod scaffold;
mod verifier;
mod verify;

pub use finding::{Finding, Severity};
pub use mutation::{Mutation, Survivor};
pub use pack::pack;
pub use scaffold::scaffold;
pub use verify::{Timing, Verification, verify};
