//! `judge users`: the site's accounts, whether or not it is running.

use serde_json::json;

use super::data_folder::DataFolder;
use super::{Status, console};
use crate::render::style::{FAINT, paint};
use crate::render::table::table;
use crate::site::{self, NewAccount, Role, Store};
use crate::support::error::{Error, Result};
use crate::support::text::one_line;

/// Manage the site's accounts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge users add example-teacher --instructor
  judge users reset example-teacher       when an instructor is locked out")]
pub struct Users {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Args)]
struct Options {
    #[command(flatten)]
    data: DataFolder,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Add an account, and print its first password and a token
    Add {
        /// What they sign in with
        id: String,
        /// Their full name [default: the id]
        #[arg(long)]
        name: Option<String>,
        /// Make them an instructor
        #[arg(long)]
        instructor: bool,
        /// Make them an assistant
        #[arg(long, conflicts_with = "instructor")]
        assistant: bool,
        #[command(flatten)]
        options: Options,
    },
    /// List the accounts
    List(Options),
    /// Give an account a new password and token, end its old ones, and enable it
    Reset {
        /// The account
        id: String,
        #[command(flatten)]
        options: Options,
    },
}

impl Users {
    pub fn run(self) -> Result<Status> {
        match &self.action {
            Action::Add { id, name, instructor, assistant, options } => {
                let role = match (instructor, assistant) {
                    (true, _) => Role::Instructor,
                    (_, true) => Role::Assistant,
                    _ => Role::Student,
                };
                let store = options.store_made_if_need_be()?;
                options.show(&site::add_user(&store, id, name.as_deref(), role)?)
            }
            Action::List(options) => options.list(),
            Action::Reset { id, options } => {
                options.show(&site::reset_user(&options.existing_store()?, id)?)
            }
        }
        .map(|()| Status::Success)
    }
}

impl Options {
    fn show(&self, account: &NewAccount) -> Result<()> {
        if self.json {
            return console::print_json(account);
        }
        let NewAccount { id, password, token } = account;
        console::print(&format!("id        {id}\npassword  {password}\ntoken     {token}\n"))
    }

    fn list(&self) -> Result<()> {
        let users = site::list_users(&self.existing_store()?)?;
        if self.json {
            return console::print_json(&json!({ "users": users }));
        }
        let mut rows = vec![["id", "role", "name"].map(|title| paint(FAINT, title)).to_vec()];
        for user in users {
            let state = if user.is_disabled { ", disabled" } else { "" };
            let role = format!("{}{state}", user.role.name());
            rows.push(vec![one_line(user.id), role, one_line(user.name)]);
        }
        console::print(&table(&rows, |_| false))
    }

    /// An account in a mistyped folder cannot sign in to the real site, so a new one is announced.
    fn store_made_if_need_be(&self) -> Result<Store> {
        let folder = self.data.path()?;
        let is_new = !Store::is_in(&folder);
        let store = Store::open(&folder)?;
        if is_new {
            let folder = one_line(folder.canonicalize().unwrap_or(folder).display().to_string());
            console::tell(&format!(
                "Made a new data folder, {folder}. For a site that exists, name its folder with \
                 --data.\n"
            ));
        }
        Ok(store)
    }

    /// A mistyped folder must not pass for a site with no accounts.
    fn existing_store(&self) -> Result<Store> {
        let folder = self.data.path()?;
        if !Store::is_in(&folder) {
            return Err(Error::input(format!("there is no site's data in {}", folder.display()))
                .remedy("run this where `judge serve` runs, or name its folder with --data"));
        }
        Store::open(&folder)
    }
}
