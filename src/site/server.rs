//! Listens, and carries each request to its route's function and the answer back.

mod answering;
mod connection;
mod quotas;
mod receiving;
mod sending;

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::Site;
use super::limits::{HANDLER_THREADS, MOST_CONNECTIONS};
use crate::sandbox;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use quotas::Quotas;

/// The open files that connections must leave for judging and for the database.
const SPARE_FILES: usize = 256;
const SPARE_FILES_PER_WORKER: usize = 32;

/// How long a site that is stopping waits for the answers to changes that it has already stored.
const LAST_ANSWERS: Duration = Duration::from_millis(500);

pub struct Server {
    listener: TcpListener,
    stop_signals: Signals,
}

impl Server {
    pub fn bind(address: &str) -> Result<Self> {
        let listener = TcpListener::bind(address).map_err(|cause| {
            Error::input(format!("cannot listen on {address}: {cause}"))
                .remedy("give another with --listen, as in 127.0.0.1:8081; port 0 picks a free one")
        })?;
        // The usual backlog of 128 would make most of a class that arrives at once wait a second.
        rustix::net::listen(&listener, MOST_CONNECTIONS as i32).doing("listen")?;
        listener.set_nonblocking(true).doing("listen")?;
        let hang_up = Some(SIGHUP).filter(|&signal| !files::is_ignored(signal));
        let stop_signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up));
        Ok(Self { listener, stop_signals: stop_signals.doing("watch for signals")? })
    }

    pub fn address(&self) -> Result<SocketAddr> {
        self.listener.local_addr().doing("find the site's address")
    }

    /// Serves until a signal asks it to stop. The process must then end.
    pub fn run(mut self, site: Arc<Site>) -> Result<()> {
        let quotas = Arc::new(Quotas::new(room_for_connections(&site)));
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(HANDLER_THREADS)
            .on_thread_start(sandbox::prefer_quick_turns)
            .enable_all()
            .build()
            .doing("start the site's threads")?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(self.listener) });
        let router = answering::router(&site, &quotas);
        let accepting = accept(listener.doing("listen")?, site.clone(), quotas.clone(), router);
        let accepting = runtime.spawn(accepting);

        self.stop_signals.forever().next();
        accepting.abort();
        // The store closes first, so that no verdict is stored from a run that lost its files. What
        // was being judged is judged again at the next start.
        site.store.close();
        files::remove_drafts_for_good();
        runtime.block_on(async {
            let _ = tokio::time::timeout(LAST_ANSWERS, quotas.no_change_is_under_way()).await;
            tokio::time::sleep(LAST_ANSWERS / 10).await;
        });
        runtime.shutdown_background();
        Ok(())
    }
}

async fn accept(
    listener: tokio::net::TcpListener,
    site: Arc<Site>,
    quotas: Arc<Quotas>,
    router: Router,
) {
    loop {
        let Ok((stream, peer)) = listener.accept().await else {
            // There may be no descriptor left until some connection ends.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let peer = peer.ip().to_canonical();
        match quotas.connection(Some(peer).filter(|&peer| !site.address.is_proxy(peer))) {
            Some(share) => {
                drop(tokio::spawn(connection::serve(stream, peer, router.clone(), share)))
            }
            None => connection::turn_away(stream),
        }
    }
}

/// Raises this process's limit on open files. Compilers and submissions have limits of their own,
/// which depend only on the hard limit, and that stays as it is.
fn room_for_connections(site: &Site) -> usize {
    let spare = SPARE_FILES + SPARE_FILES_PER_WORKER * site.engine.host().sandbox.workers();
    let wanted = (MOST_CONNECTIONS + spare) as u64;
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    if current.is_some_and(|current| current < wanted) {
        let current = Some(maximum.map_or(wanted, |maximum| maximum.min(wanted)));
        let _ = setrlimit(Resource::Nofile, Rlimit { current, maximum });
    }
    let files = getrlimit(Resource::Nofile).current.unwrap_or(wanted).min(wanted) as usize;
    let room = files.saturating_sub(spare).max(files / 8);
    if room < MOST_CONNECTIONS {
        (site.warn)(&format!(
            "only {files} files may be open, which leaves room for {room} connections. \
             For a large class, raise `ulimit -Hn` to {wanted}."
        ));
    }
    room
}
