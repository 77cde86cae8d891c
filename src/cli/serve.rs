//! `judge serve`: runs the site.

use super::data_folder::DataFolder;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::problem::Workspace;
use crate::site::{Server, Site};
use crate::support::error::Result;

/// Run a site on which students submit, and instructors see the marks
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  judge serve\n  judge serve --listen 0.0.0.0:8080 -j 4")]
pub struct Serve {
    /// The address and the port; port 0 picks a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080")]
    listen: String,
    #[command(flatten)]
    data: DataFolder,
    #[command(flatten)]
    options: RunOptions,
}

impl Serve {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let data = self.data.path()?;
        let engine = self.options.engine_for_strangers(&workspace, &[&data])?;
        let server = Server::bind(&self.listen)?;
        let site = Site::start(&workspace, &data, engine, console::warn)?;
        console::print(&format!("http://{}\n", server.address()?))?;
        if site.is_for_practice() {
            console::tell(
                "There is no assignments/ folder, so every problem is open for practice.\n",
            );
        }
        server.run(site).map(|()| Status::Success)
    }
}
