//! What instructors and assistants see and change of a class: its assignments, its marks and what
//! can be downloaded of them.

mod analysis;
mod archive;
mod assignment_file;
mod assignment_form;
mod cautions;
mod downloads;
mod editing;
mod exceptions;
mod fields;
mod gradebook;
mod heading;
mod insights;
mod log;
mod looks;
mod marksheet;
mod overview;
mod results;
mod strays;
mod student;
mod table;

use std::sync::Arc;

use super::Site;
use super::events::Topic;
use super::http::Access::{Instructor, Staff};
use super::http::{Response, Route};
use crate::support::error::Result;

/// What the pages of staff share between requests.
#[derive(Default)]
pub struct Class {
    analyses: analysis::Analyses,
    /// Held from reading an assignment's file until it is written.
    editing: std::sync::Mutex<()>,
}

pub fn start(site: &Arc<Site>) -> Result<()> {
    analysis::start(site)
}

pub fn routes() -> Vec<Route> {
    vec![
        Route::get("/api/v1/assignments/{id}/marks", Staff, downloads::marks),
        Route::get("/class", Staff, overview::page),
        Route::get("/class/live", Staff, overview::live),
        Route::get("/class/events", Staff, |site, _| {
            Ok(Response::events(site.events.listen(Topic::Class)))
        }),
        Route::get("/class/changes", Staff, log::page),
        Route::get("/class/new-assignment", Instructor, editing::blank_form),
        Route::post("/class/new-assignment", Instructor, editing::create),
        Route::get("/class/assignments/{id}", Staff, table::page),
        Route::get("/class/assignments/{id}/live", Staff, table::live),
        Route::get("/class/assignments/{id}/edit", Instructor, editing::form),
        Route::post("/class/assignments/{id}/edit", Instructor, editing::save_form),
        Route::get("/class/assignments/{id}/file", Instructor, editing::text),
        Route::post("/class/assignments/{id}/file", Instructor, editing::save_text).with_uploads(),
        Route::get("/class/assignments/{id}/mistakes", Staff, insights::mistakes),
        Route::get("/class/assignments/{id}/mistakes/live", Staff, insights::live_mistakes),
        Route::get("/class/assignments/{id}/similar", Staff, insights::similar),
        Route::get("/class/assignments/{id}/similar/live", Staff, insights::live_similar),
        Route::get("/class/assignments/{id}/pair", Staff, insights::pair),
        Route::get("/class/assignments/{id}/downloads", Staff, downloads::page),
        Route::get("/class/assignments/{id}/grades.csv", Staff, downloads::grades),
        Route::get("/class/assignments/{id}/results.json", Staff, downloads::results),
        Route::get("/class/assignments/{id}/submissions.zip", Staff, downloads::submissions),
        Route::post("/class/assignments/{id}/gradebook", Staff, gradebook::fill).with_uploads(),
        Route::get("/class/students/{id}", Staff, student::page),
        Route::post("/class/students/{id}", Staff, student::save),
    ]
}
