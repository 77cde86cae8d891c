//! A student's pages: the assignments, a problem beside the editor, and past attempts.
//!
//! Every form works on its own. With scripts, the problem's page sends the same forms, and fetches
//! the parts that change as pieces of HTML, so there is one template for each thing that is shown.

mod addresses;
mod attempts;
mod draft;
mod hints;
mod home;
mod problem;
mod report;
mod schedule;
mod sending;
mod standing;
mod statements;
mod submission;
mod trial;

pub use statements::StatementCache;

use super::http::Access::SignedIn;
use super::http::Route;

pub fn routes() -> Vec<Route> {
    vec![
        Route::get("/", SignedIn, home::page),
        Route::get("/problems/{id}", SignedIn, problem::page),
        Route::get("/problems/{id}/standing", SignedIn, problem::standing),
        Route::get("/problems/{id}/files/{*name}", SignedIn, statements::linked_file),
        Route::post("/problems/{id}/hints", SignedIn, hints::reveal),
        Route::post("/problems/{id}/submit", SignedIn, sending::submit).with_uploads(),
        Route::post("/problems/{id}/run", SignedIn, sending::run).with_uploads(),
        Route::get("/trials/{id}", SignedIn, trial::page),
        Route::get("/trials/{id}/result", SignedIn, trial::result),
        Route::get("/trials/{id}/events", SignedIn, trial::events),
        Route::get("/submissions", SignedIn, attempts::page),
        Route::get("/submissions/{id}", SignedIn, submission::page),
        Route::get("/submissions/{id}/result", SignedIn, submission::result),
        Route::get("/submissions/{id}/events", SignedIn, submission::events),
    ]
}
