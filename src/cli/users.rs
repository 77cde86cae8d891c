//! `judge users`: the site's accounts, whether or not it is running.

use super::data_folder::DataFolder;
use super::{Status, console};
use crate::site::{self, Role, Store};
use crate::support::error::Result;
use crate::support::text::one_line;

/// Manage the site's accounts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge users add example-teacher --instructor")]
pub struct Users {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    Add(Add),
}

/// Add an account, and print its first password and a token
#[derive(clap::Args)]
struct Add {
    /// What they sign in with
    id: String,
    /// Make them an instructor
    #[arg(long)]
    instructor: bool,
    #[command(flatten)]
    data: DataFolder,
    /// Print them as JSON
    #[arg(long)]
    json: bool,
}

impl Users {
    pub fn run(self) -> Result<Status> {
        let Action::Add(add) = self.action;
        let role = if add.instructor { Role::Instructor } else { Role::Student };
        let account = site::add_user(&Store::open(&add.data.path()?)?, &add.id, role)?;
        if add.json {
            console::print_json(&account)?;
        } else {
            let (id, password, token) = (one_line(&account.id), account.password, account.token);
            console::print(&format!("id        {id}\npassword  {password}\ntoken     {token}\n"))?;
        }
        Ok(Status::Success)
    }
}
