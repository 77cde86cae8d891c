//! Drives the real binary, with real compilers and the real sandbox.

mod acceleration;
mod authoring;
mod built_in;
mod caching;
mod checkers;
mod compiling;
mod containment;
mod diffs;
mod files;
mod grading;
mod harness;
mod interactors;
mod interchange;
mod kernels;
mod languages;
mod lifetime;
mod manners;
mod problems;
mod verdicts;
mod verifying;
