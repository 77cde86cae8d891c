//! The site, through its API and its pages, with the real binary on a loopback port.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "../cli/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the other tests")]
mod running;
#[allow(dead_code, reason = "shared with the other tests")]
mod wire;

mod accounts;
mod api;
mod backups;
mod changes;
mod class;
mod explain;
mod kills;
mod limits;
mod markup;
mod people;
mod queue;
mod restrictions;
mod route_table;
mod routes;
mod secrets;
mod serving;
mod student;
mod terminal;
mod trials;
mod upkeep;
