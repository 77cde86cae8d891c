//! Listens, and carries each request to its route's function and the answer back.

mod receiving;
mod sending;

use std::net::{IpAddr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{Extension, Request as Incoming};
use axum::response::Response as Outgoing;
use axum::routing::{MethodFilter, on};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::task::spawn_blocking;

use super::http::{Access, Outcome, Refusal, Request, Response, Route};
use super::limits::HEADER_TIMEOUT;
use super::{Site, guard, pages, routes};
use crate::support::error::{Error, IoContext, Result};

/// How many requests are worked on at once. The rest wait, which bounds the site's memory.
const HANDLER_THREADS: usize = 16;

pub struct Server {
    listener: TcpListener,
}

impl Server {
    pub fn bind(address: &str) -> Result<Self> {
        let listener = TcpListener::bind(address).map_err(|cause| {
            Error::input(format!("cannot listen on {address}: {cause}"))
                .remedy("give another with --listen, as in 127.0.0.1:8081; port 0 picks a free one")
        })?;
        Ok(Self { listener })
    }

    pub fn address(&self) -> Result<SocketAddr> {
        self.listener.local_addr().doing("find the site's address")
    }

    /// Serves until the process ends.
    pub fn run(self, site: Arc<Site>) -> Result<()> {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(HANDLER_THREADS)
            .enable_all()
            .build();
        runtime.doing("start the site's threads")?.block_on(self.accept(router(&site)))
    }

    async fn accept(self, router: Router) -> Result<()> {
        self.listener.set_nonblocking(true).doing("listen")?;
        let listener = tokio::net::TcpListener::from_std(self.listener).doing("listen")?;
        loop {
            let Ok((stream, peer)) = listener.accept().await else {
                // There may be no descriptor left until some connection ends.
                tokio::time::sleep(Duration::from_millis(50)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let service = TowerToHyperService::new(router.clone());
            let service = hyper::service::service_fn(move |mut incoming: hyper::Request<_>| {
                incoming.extensions_mut().insert(peer.ip());
                hyper::service::Service::call(&service, incoming)
            });
            let connection = http1::Builder::new()
                .timer(TokioTimer::new())
                .header_read_timeout(HEADER_TIMEOUT)
                .serve_connection(TokioIo::new(stream), service);
            tokio::spawn(connection);
        }
    }
}

fn router(site: &Arc<Site>) -> Router {
    let answering = |route: Route| {
        let (site, route) = (site.clone(), Arc::new(route));
        move |Extension(peer): Extension<IpAddr>, incoming: Incoming| {
            answer(site.clone(), route.clone(), peer, incoming)
        }
    };
    let mut router = Router::new();
    for route in routes::all() {
        let method = if route.method.is_safe() { MethodFilter::GET } else { MethodFilter::POST };
        router = router.route(route.path, on(method, answering(route)));
    }
    let missing = || answering(Route::post("", Access::Anyone, |_, _| Err(Refusal::not_found())));
    router.fallback(missing()).method_not_allowed_fallback(missing())
}

async fn answer(site: Arc<Site>, route: Arc<Route>, peer: IpAddr, incoming: Incoming) -> Outgoing {
    let (mut request, body) = receiving::head(incoming, peer).await;
    let mut received = Ok(());
    if !request.method.is_safe() {
        let (site, access) = (site.clone(), route.access);
        let admitting =
            spawn_blocking(move || (guard::admit(&site, &mut request, access), request));
        let Ok(admitted) = admitting.await else { return sending::crashed() };
        (received, request) = admitted;
        if received.is_ok() {
            received = receiving::body(&mut request, body, route.largest_body).await;
        }
    }
    let handling = spawn_blocking(move || {
        let outcome = received.and_then(|()| handle(&site, &route, &mut request));
        outcome.unwrap_or_else(|refusal| pages::refuse(&site, &request, refusal))
    });
    handling.await.map_or_else(|_| sending::crashed(), sending::send)
}

/// A request with a body has been admitted before its body was read.
fn handle(site: &Site, route: &Route, request: &mut Request) -> Outcome<Response> {
    if request.method.is_safe() {
        guard::admit(site, request, route.access)?;
    }
    guard::check_form_token(request)?;
    (route.handler)(site, request)
}
