//! Puts a response on the network, with the headers that every response has.

use std::convert::Infallible;

use axum::http::{HeaderValue, StatusCode};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response as Outgoing};
use futures_util::StreamExt;
use serde_json::json;

use crate::site::events::Listener;
use crate::site::http::{Body, Response};
use crate::site::limits::LONGEST_STREAM;

/// A response may set its own in place of any of these.
const USUAL_HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
         connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub fn send(response: Response) -> Outgoing {
    let mut outgoing = match response.body {
        Body::Bytes(bytes) => Outgoing::new(bytes.into()),
        Body::Events(listener) => stream(listener),
    };
    *outgoing.status_mut() = response.status;
    let headers = outgoing.headers_mut();
    for (name, value) in response.headers {
        if let Ok(value) = HeaderValue::try_from(value) {
            headers.append(name, value);
        }
    }
    for (name, value) in USUAL_HEADERS {
        headers.entry(name).or_insert(HeaderValue::from_static(value));
    }
    outgoing
}

/// The answer when a route's function has panicked.
pub fn crashed() -> Outgoing {
    let body = json!({ "message": "The site failed. Tell your instructor." });
    send(Response::json(body).with_status(StatusCode::INTERNAL_SERVER_ERROR))
}

fn stream(mut listener: Listener) -> Outgoing {
    listener.mark_changed();
    let events = futures_util::stream::unfold(listener, async |mut listener| {
        listener.changed().await.ok()?;
        let event = Event::default().data(&*listener.borrow_and_update());
        Some((Ok::<_, Infallible>(event), listener))
    });
    let events = events.take_until(tokio::time::sleep(LONGEST_STREAM));
    // Without this header, nginx holds events back until its buffer is full.
    ([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::new())).into_response()
}
