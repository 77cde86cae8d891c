//! Views of reports, results and problems: for the terminal, and as CSV, JUnit and HTML. Each view
//! returns text or fills a writer. Terminal views always write colour codes, which `cli` strips
//! where the output takes no colour.

mod compiler;
pub mod csv;
pub mod demands;
mod diagnosis;
mod diff;
pub mod error;
pub mod explanation;
pub mod feedback_zip;
pub mod health;
pub mod insights;
pub mod junit;
pub mod lines;
mod markdown;
pub mod marks;
pub mod matches;
pub mod pages;
mod panels;
pub mod problems;
pub mod similar;
pub mod statement;
pub mod style;
pub mod submission;
pub mod table;
pub mod term;
pub mod verification;
