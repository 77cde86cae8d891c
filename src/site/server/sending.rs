//! Puts a response on the network, with the headers that every response has.

use std::convert::Infallible;
use std::io::Read;

use axum::body::Bytes;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response as Outgoing};
use futures_util::StreamExt;
use serde_json::json;

use super::quotas::{Party, Quotas, Shares};
use crate::site::events::Listener;
use crate::site::http::{Body, Outcome, Request, Response};
use crate::site::limits::{LONGEST_STREAM, SMALL_ANSWER};

/// A response may set its own in place of any of these.
const USUAL_HEADERS: [(&str, &str); 6] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
         connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

/// An answer that counts against its user for as long as it is in memory.
struct Unsent {
    bytes: Vec<u8>,
    _share: Option<Shares>,
}

impl AsRef<[u8]> for Unsent {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// What a response holds while it is being sent. The answer to a change is never refused, since
/// the change has been made.
pub fn reserve(
    quotas: &Quotas,
    party: &Party,
    request: &Request,
    response: &Response,
) -> Outcome<Option<Shares>> {
    match &response.body {
        Body::Events(_) => quotas.stream(party).map(Some),
        Body::Bytes(bytes) if request.method.is_safe() && bytes.len() as u64 > SMALL_ANSWER.0 => {
            quotas.outgoing(party, bytes.len()).map(Some)
        }
        Body::Bytes(_) | Body::File(_) => Ok(None),
    }
}

pub fn send(request: &Request, mut response: Response, share: Option<Shares>) -> Outgoing {
    let secure = if request.is_https { "; Secure" } else { "" };
    for (_, cookie) in response.headers.iter_mut().filter(|(name, _)| name == header::SET_COOKIE) {
        *cookie = format!("{}{cookie}{secure}", request.cookie_prefix);
    }
    convert(response, share)
}

/// The answer when a route's function has panicked.
pub fn crashed() -> Outgoing {
    let body = json!({ "message": "The site failed. Tell your instructor." });
    convert(Response::json(body).with_status(StatusCode::INTERNAL_SERVER_ERROR), None)
}

fn convert(response: Response, share: Option<Shares>) -> Outgoing {
    let mut outgoing = match response.body {
        Body::Bytes(bytes) => {
            Outgoing::new(Bytes::from_owner(Unsent { bytes, _share: share }).into())
        }
        Body::File(file) => stream_file(file),
        Body::Events(listener) => stream(listener, share),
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

fn stream(mut listener: Listener, share: Option<Shares>) -> Outgoing {
    listener.mark_changed();
    let events = futures_util::stream::unfold((listener, share), async |(mut listener, share)| {
        listener.changed().await.ok()?;
        let event = Event::default().data(&*listener.borrow_and_update());
        Some((Ok::<_, Infallible>(event), (listener, share)))
    });
    let events = events.take_until(tokio::time::sleep(LONGEST_STREAM));
    // Without this header, nginx holds events back until its buffer is full.
    ([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::new())).into_response()
}

/// The length lets a browser tell a download that was cut short.
fn stream_file(file: std::fs::File) -> Outgoing {
    const CHUNK: u64 = 256 * 1024;
    let length = file.metadata().ok().map(|metadata| [("content-length", metadata.len())]);
    let chunks = futures_util::stream::try_unfold(file, async |file| {
        let read = move || {
            let mut chunk = Vec::new();
            let count = (&file).take(CHUNK).read_to_end(&mut chunk)?;
            std::io::Result::Ok((count > 0).then_some((chunk, file)))
        };
        tokio::task::spawn_blocking(read).await?
    });
    (length, axum::body::Body::from_stream(chunks)).into_response()
}
