//! `judge serve`: runs the site.

use std::net::IpAddr;
use std::num::NonZeroU16;
use std::path::Path;

use super::data_folder::DataFolder;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::engine::Engine;
use crate::problem::Workspace;
use crate::site::{Address, PublicUrl, Server, Site};
use crate::support::error::{Error, IoContext, Result};

/// Run a site on which students submit, and instructors see the marks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge serve
  judge serve --listen 0.0.0.0:8080 -j 4
  judge serve --proxy 127.0.0.1 --url https://judge.example.edu")]
pub struct Serve {
    /// The address and the port; port 0 picks a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080")]
    listen: String,
    #[command(flatten)]
    data: DataFolder,
    /// How many programs may run at once [default: the number of cores]
    #[arg(short = 'j', long = "jobs", value_name = "N")]
    workers: Option<NonZeroU16>,
    /// The address that people type, if it is not the one that the site listens on
    #[arg(long, value_name = "URL")]
    url: Option<PublicUrl>,
    /// The IP address of a proxy whose X-Forwarded-For and X-Forwarded-Proto to believe
    #[arg(long = "proxy", value_name = "ADDR")]
    proxies: Vec<IpAddr>,
}

impl Serve {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let data = self.data.path()?;
        let data = std::path::absolute(&data).reading(&data).map_err(Error::on_input)?;
        // The sandbox looks for the folder at each run, and the site makes it before the first.
        let engine = self.confined_engine(&workspace, &data)?;
        let server = Server::bind(&self.listen)?;
        let listening = server.address()?;
        let address = Address { listening, public: self.url, proxies: self.proxies };
        let site = Site::start(&workspace, &data, engine, address, console::warn)?;
        tell_state(&site);
        if let Some(link) = site.first_link()? {
            console::tell(&format!(
                "\nTo become the instructor, open this link. It works once.\n\n    {link}\n\n"
            ));
        }
        console::print(&format!("http://{listening}\n"))?;
        server.run(site).map(|()| Status::Success)
    }

    fn confined_engine(&self, workspace: &Workspace, data: &Path) -> Result<Engine> {
        let refuse = |error: Error| {
            Error::input(format!("a site needs the whole sandbox, but {}", error.message)).remedy(
                "use Linux 5.13 or later with Landlock and seccomp; `judge doctor` says more",
            )
        };
        let options = RunOptions::with_workers(self.workers);
        if let Some(weakness) = options.weakness() {
            return Err(refuse(Error::input(weakness)));
        }
        let engine = options.engine(workspace, vec![data.into()])?;
        engine.host().sandbox.check_confines().map_err(refuse)?;
        Ok(engine)
    }
}

fn tell_state(site: &Site) {
    site.broken_files().iter().for_each(|fault| console::warn(fault));
    if site.address.is_exposed() {
        console::warn(&format!(
            "other machines can reach {} without HTTPS, so passwords and work can be read on the \
             way. Listen on 127.0.0.1 behind a proxy, as \"On a network\" in docs/site.md shows.",
            site.address.listening
        ));
    }
    if site.is_for_practice() {
        console::tell("There is no assignments/ folder, so every problem is open for practice.\n");
    }
}
