//! Every route of the site. Each subject lists its own, with who may call them.

use super::http::Route;
use super::{api, pages};

pub fn all() -> Vec<Route> {
    let subjects: &[fn() -> Vec<Route>] = &[
        api::routes,
        // Accounts.
        super::accounts::routes,
        // A student's pages.
        super::student::routes,
        // Explanations.
        super::explain::routes,
        // An instructor's pages.
        super::class::routes,
        super::upkeep::routes,
        pages::routes,
    ];
    subjects.iter().flat_map(|routes| routes()).collect()
}
