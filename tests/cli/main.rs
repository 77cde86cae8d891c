//! Drives the real binary, with real compilers and the real sandbox.

mod acceleration;
mod authoring;
mod built_in;
mod caching;
mod checkers;
mod compiling;
mod containment;
mod diagnoses;
mod diffs;
mod exercises;
mod explaining;
mod files;
mod grading;
mod harness;
mod interactors;
mod kernels;
mod languages;
mod lifetime;
mod manners;
mod problems;
mod verdicts;
mod verifying;
mod watching;
