//! Takes a problem and a source, and returns a [`Report`]. Prints nothing.
//!
//! Start at [`judge`]. It works on a [`Suite`], whose parts are the jury's programs, the input
//! validator, the set of tests, and the runner that gives one test its verdict.

mod admission;
mod blob;
mod checker;
pub mod crash;
mod delivery;
mod demands;
mod dialogue;
mod evidence;
mod extras;
mod failure;
mod interaction;
mod jury;
mod jury_program;
mod own_input;
mod report;
mod response;
mod result_cache;
mod runner;
mod score;
mod suite;
mod test_data;
mod test_loop;
mod test_run;
mod test_set;
mod testlib;
mod validator;

pub use delivery::{NO_OUTPUT_FILE, PRINTED_ON_SCREEN, READ_KEYBOARD};
pub use demands::can_check;
pub use dialogue::{Dialogue, Speaker};
pub use evidence::{Evidence, Given};
pub use jury::program_locations;
pub use own_input::{own_test, try_input, try_sample};
pub use report::{DemandReport, GroupReport, Report, TestReport};
pub use suite::{PreparedProblem, Suite};
pub use test_data::TestData;
pub use test_loop::{Extent, Options, Step, judge};
pub use test_run::{PARTLY, RunMode, TestRun, plain_message};
pub use testlib::may_be_partial;
