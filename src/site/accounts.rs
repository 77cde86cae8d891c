//! The pages and routes by which people get an account, sign in, and look after it.

mod authentication;
mod enrolment;
mod first_link;
mod forms;
mod guessing;
mod importing;
mod joining;
mod names;
mod own;
mod passwords;
mod people;
mod person;
mod signing_in;
mod slips;
mod tokens;

pub use enrolment::{NewAccount, add_user, list_users, reset_user};

use super::credentials;
use super::http::{Access, Route};
use crate::support::error::Result;
use guessing::Guesses;

/// What the site keeps about accounts in memory alone.
pub struct Accounts {
    first_link_key: String,
    guesses: Guesses,
}

impl Accounts {
    pub fn new() -> Result<Self> {
        Ok(Self { first_link_key: credentials::new_secret()?, guesses: Guesses::default() })
    }
}

pub fn routes() -> Vec<Route> {
    vec![
        Route::get("/setup", Access::Anyone, first_link::page),
        Route::post("/setup", Access::Anyone, first_link::set_up),
        Route::get("/sign-in", Access::Anyone, signing_in::page),
        Route::post("/sign-in", Access::Anyone, signing_in::sign_in),
        Route::post("/sign-out", Access::Anyone, signing_in::sign_out),
        Route::get("/join", Access::Anyone, joining::page),
        Route::post("/join", Access::Anyone, joining::join),
        Route::get("/account", Access::SignedIn, own::page),
        Route::post("/account/name", Access::SignedIn, own::rename),
        Route::post("/account/password", Access::SignedIn, own::change_password),
        Route::post("/account/tokens", Access::SignedIn, own::add_token),
        Route::post("/account/revoke", Access::SignedIn, own::revoke),
        Route::get("/people", Access::Instructor, people::page),
        Route::post("/people", Access::Instructor, people::add),
        Route::post("/people/import", Access::Instructor, people::import).with_uploads(),
        Route::post("/people/slips", Access::Instructor, people::reissue_slips),
        Route::post("/people/sign-up", Access::Instructor, joining::open_or_close),
        Route::get("/people/accounts/{id}", Access::Instructor, person::page),
        Route::post("/people/accounts/{id}", Access::Instructor, person::edit),
        Route::post("/people/accounts/{id}/reset", Access::Instructor, person::reset_password),
        Route::get("/api/v1/account", Access::SignedIn, tokens::owner),
        Route::post("/api/v1/tokens", Access::Anyone, tokens::add),
        Route::post("/api/v1/tokens/revoke", Access::SignedIn, tokens::revoke),
    ]
}
