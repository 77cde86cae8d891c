//! Takes one request through its steps: its route, its user, its body, and its route's function.

use std::net::IpAddr;
use std::sync::{Arc, Once};

use axum::Router;
use axum::body::HttpBody;
use axum::extract::{Extension, Request as Incoming};
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::Response as Outgoing;
use axum::routing::{MethodFilter, on};
use tokio::task::{JoinError, spawn_blocking};

use super::quotas::{Party, Quotas};
use super::{receiving, sending};
use crate::site::http::{Access, Outcome, Refusal, Request, Route};
use crate::site::{Site, guard, pages, routes};

/// What a request's method and path lead to.
enum Target {
    Route(Route),
    WrongMethod,
    Nothing,
}

struct Endpoint {
    site: Arc<Site>,
    quotas: Arc<Quotas>,
    target: Target,
}

pub fn router(site: &Arc<Site>, quotas: &Arc<Quotas>) -> Router {
    let answering = |target: Target| {
        let endpoint = Arc::new(Endpoint { site: site.clone(), quotas: quotas.clone(), target });
        async move |Extension(peer): Extension<IpAddr>, incoming: Incoming| {
            endpoint.clone().answer(peer, incoming).await.unwrap_or_else(|_| sending::crashed())
        }
    };
    let mut router = Router::new();
    for route in routes::all() {
        let method = if route.method.is_safe() { MethodFilter::GET } else { MethodFilter::POST };
        router = router.route(route.path, on(method, answering(Target::Route(route))));
    }
    router
        .fallback(answering(Target::Nothing))
        .method_not_allowed_fallback(answering(Target::WrongMethod))
}

impl Endpoint {
    /// It is an error only if a thread has panicked.
    async fn answer(
        self: Arc<Self>,
        peer: IpAddr,
        incoming: Incoming,
    ) -> Result<Outgoing, JoinError> {
        let (mut request, body) = receiving::head(&self.site, incoming, peer).await;
        warn_of_unnamed_proxy(&self.site, &request, peer);
        let endpoint = self.clone();
        let (mut ready, mut request) =
            spawn_blocking(move || (endpoint.admit(&mut request), request)).await?;
        let party = Party::of(&request);
        let only_reads = request.method.is_safe();

        let mut is_body_left = !body.is_end_stream();
        let mut memory = Vec::new();
        if let (Ok(()), Target::Route(route), false) = (&ready, &self.target, only_reads) {
            let reserve = |bytes| self.quotas.incoming(&party, bytes).map(|held| memory.push(held));
            ready = receiving::body(&mut request, body, route.largest_body, reserve).await;
            is_body_left = ready.is_err();
        }

        let thread = self.quotas.thread(&party, only_reads || ready.is_err()).await;
        let mut outgoing = spawn_blocking(move || {
            let _held = (thread, memory);
            let outcome = ready.and_then(|()| self.handle(&mut request, &party));
            let refuse = |refusal| pages::refuse(&self.site, &request, refusal);
            outcome.unwrap_or_else(|refusal| sending::send(&request, refuse(refusal), None))
        })
        .await?;
        if is_body_left {
            outgoing.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
        }
        Ok(outgoing)
    }

    /// It needs only the headers, so nobody's body is read before they are admitted.
    fn admit(&self, request: &mut Request) -> Outcome<()> {
        if !self.site.address.answers_to(&request.headers) {
            let message = "This site does not go by that name. Use the address that you were \
                           given, or, if you run the site, give it this one with --url.";
            return Err(Refusal::new(StatusCode::MISDIRECTED_REQUEST, message));
        }
        let access = match &self.target {
            Target::Route(route) => route.access,
            Target::WrongMethod | Target::Nothing => Access::Anyone,
        };
        let admitted = guard::admit(&self.site, request, access);
        self.quotas.count_request(&Party::of(request)).and(admitted)
    }

    fn handle(&self, request: &mut Request, party: &Party) -> Outcome<Outgoing> {
        let route = match &self.target {
            Target::Route(route) => route,
            Target::WrongMethod => return Err(wrong_method(request)),
            Target::Nothing => return Err(Refusal::not_found()),
        };
        // A body can take minutes, in which its sender may have been shut out.
        if !request.method.is_safe() {
            guard::admit(&self.site, request, route.access)?;
        }
        guard::check_form_token(request)?;
        let response = (route.handler)(&self.site, request)?;
        let share = sending::reserve(&self.quotas, party, request, &response)?;
        Ok(sending::send(request, response, share))
    }
}

fn wrong_method(request: &Request) -> Refusal {
    let message = if request.method.is_safe() && !request.wants_json() {
        "This address only takes a form. Go back to the page that has it.".into()
    } else {
        format!("This address does not take {}.", request.method)
    };
    Refusal::new(StatusCode::METHOD_NOT_ALLOWED, message)
}

/// Without `--proxy`, everyone would seem to come from one address, and share its limits.
fn warn_of_unnamed_proxy(site: &Site, request: &Request, peer: IpAddr) {
    static WARNED: Once = Once::new();
    let is_forwarded = request.headers.contains_key("x-forwarded-for");
    if is_forwarded && peer.is_loopback() && site.address.proxies.is_empty() {
        let advice = format!("requests come through a proxy. If it is yours, pass --proxy {peer}.");
        WARNED.call_once(|| (site.warn)(&advice));
    }
}
