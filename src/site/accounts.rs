//! The pages and routes by which people get an account, sign in, and look after it.

mod signing_in;

use super::http::{Access, Route};

pub fn routes() -> Vec<Route> {
    vec![
        Route::get("/sign-in", Access::Anyone, signing_in::page),
        Route::post("/sign-in", Access::Anyone, signing_in::sign_in),
        Route::post("/sign-out", Access::Anyone, signing_in::sign_out),
    ]
}
