//! `judge serve`: the site on which students submit, and instructors see the marks.
//!
//! Only `server` is asynchronous. It looks a request up among the `routes`, has `guard` admit it,
//! and calls a plain function on a thread that may block. Problems and assignments stay files,
//! which `catalog` watches; everything else is in the `store`. The `queue` has threads of its own,
//! which judge what the store holds and tell open pages through `events`.

mod accounts;
mod address;
mod api;
mod catalog;
mod class;
mod credentials;
mod events;
mod explain;
mod guard;
mod http;
mod limits;
mod marks;
mod pages;
mod queue;
mod routes;
mod server;
mod store;
mod student;
mod submitting;
mod upkeep;

use std::path::Path;
use std::sync::Arc;

pub use accounts::{NewAccount, add_user, list_users, reset_user};
pub use address::{Address, PublicUrl};
pub use server::Server;
pub use store::backup::back_up;
pub use store::users::Role;
pub use store::{DATA_FOLDER, Store};

use crate::cache::Digest;
use crate::engine::Engine;
use crate::problem::Workspace;
use crate::support::error::Result;
use accounts::Accounts;
use catalog::Catalog;
use events::Events;
use pages::Pages;
use queue::Queue;

pub struct Site {
    store: Store,
    accounts: Accounts,
    catalog: Catalog,
    class: class::Class,
    engine: Engine,
    queue: Queue,
    events: Events,
    pages: Pages,
    pub address: Address,
    /// It is in the name of each cookie. A browser shares cookies among all the ports of a host, so
    /// two sites there would otherwise sign each other's users out.
    cookie_tag: String,
    statements: student::StatementCache,
    /// Tells whoever runs the site of a fault.
    warn: fn(&str),
}

impl Site {
    /// Opens the data folder, and starts on the submissions that are waiting there.
    pub fn start(
        workspace: &Workspace,
        data: &Path,
        engine: Engine,
        address: Address,
        warn: fn(&str),
    ) -> Result<Arc<Self>> {
        let site = Arc::new(Self {
            store: Store::open_for_site(data)?,
            accounts: Accounts::new()?,
            catalog: Catalog::open(workspace)?,
            queue: Queue::new(&engine, data),
            class: class::Class::default(),
            engine,
            events: Events::default(),
            pages: Pages::new()?,
            address,
            cookie_tag: cookie_tag(data),
            statements: Default::default(),
            warn,
        });
        catalog::watch(&site)?;
        class::start(&site)?;
        queue::start(&site)?;
        Ok(site)
    }

    /// What is wrong with each file of the workspace that cannot be read.
    pub fn broken_files(&self) -> Vec<String> {
        self.catalog.contents().faults.iter().map(|fault| fault.error.summary()).collect()
    }

    /// Whether there is no `assignments/`, so that every problem is open.
    pub fn is_for_practice(&self) -> bool {
        self.catalog.contents().is_for_practice
    }
}

fn cookie_tag(data: &Path) -> String {
    let folder = data.canonicalize().unwrap_or_else(|_| data.into());
    Digest::of_bytes(folder.as_os_str().as_encoded_bytes()).to_string().chars().take(6).collect()
}
