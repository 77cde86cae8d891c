//! Drives the real binary, with real compilers and the real sandbox.

mod acceleration;
mod built_in;
mod caching;
mod compiling;
mod containment;
mod diffs;
mod files;
mod grading;
mod harness;
mod kernels;
mod languages;
mod lifetime;
mod manners;
mod problems;
mod verdicts;
