//! An instructor's work on a problem: starting it (`judge new`), checking it (`judge verify`) and
//! handing it out (`judge pack`).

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
