//! The site, in headless Chromium: `cargo test --test site_browser`.
//!
//! With `SCREENSHOTS` set to a folder, each page that is checked is saved there too.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "../cli/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "../site/running.rs"]
mod running;

mod chromium;
mod editor;
mod explain;
mod keys;
mod tab;
mod whole_path;
