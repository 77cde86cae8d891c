//! Reads a request from the network, within the limits of size and time.

use std::net::IpAddr;

use axum::body::{Body, Bytes};
use axum::extract::multipart::MultipartError;
use axum::extract::{
    DefaultBodyLimit, FromRequest, FromRequestParts, Multipart, RawPathParams, Request as Incoming,
};
use axum::http::StatusCode;
use futures_util::StreamExt;
use jiff::Timestamp;
use tokio::time::{Instant, timeout_at};

use crate::intake::Upload;
use crate::site::Site;
use crate::site::http::{Fields, Outcome, Refusal, Request};
use crate::site::limits::{BODY_TIMEOUT, LONGEST_PAUSE, MOST_FIELDS, SMALL_BODY};
use crate::support::units::Size;

/// The request without its body, which has not been read yet.
pub async fn head(site: &Site, incoming: Incoming, peer: IpAddr) -> (Request, Body) {
    let (mut head, body) = incoming.into_parts();
    let parameters = RawPathParams::from_request_parts(&mut head, &()).await;
    let parameters = parameters.iter().flatten().map(|(name, value)| (name.into(), value.into()));
    let is_https = site.address.is_https(peer, &head.headers);
    let request = Request {
        client: site.address.client(peer, &head.headers),
        is_https,
        site_url: site.address.url_for(peer, &head.headers),
        // A browser lets no other host, nor any page without HTTPS, set a `__Host-` cookie.
        cookie_prefix: format!("{}{}_", if is_https { "__Host-" } else { "" }, site.cookie_tag),
        parameters: Fields(parameters.collect()),
        query: Fields::decode(head.uri.query().unwrap_or_default().as_bytes()),
        method: head.method,
        uri: head.uri,
        headers: head.headers,
        body: Bytes::new(),
        form: Fields::default(),
        uploads: Vec::new(),
        arrived: Timestamp::now(),
        visitor: None,
    };
    (request, body)
}

/// `reserve` is asked for the memory of each piece as it comes.
pub async fn body(
    request: &mut Request,
    body: Body,
    largest: Size,
    reserve: impl FnMut(usize) -> Outcome<()>,
) -> Outcome<()> {
    let announced = request.header("content-length").and_then(|length| length.parse().ok());
    if announced.is_some_and(|length| Size(length) > largest) {
        return Err(too_large(largest));
    }
    let bytes = read_bytes(body, largest, reserve).await?;
    request.arrived = Timestamp::now();

    // `curl -d` calls everything a form, and the API takes only JSON.
    let kind = request.header("content-type").filter(|_| !request.is_for_api()).unwrap_or_default();
    if kind.starts_with("multipart/form-data") {
        return read_parts(request, bytes).await;
    }
    if kind.starts_with("application/x-www-form-urlencoded") {
        if memchr::memchr_iter(b'&', &bytes).count() >= MOST_FIELDS {
            return Err(too_many_fields());
        }
        request.form = Fields::decode(&bytes);
    } else {
        request.body = bytes;
    }
    Ok(())
}

async fn read_bytes(
    body: Body,
    largest: Size,
    mut reserve: impl FnMut(usize) -> Outcome<()>,
) -> Outcome<Bytes> {
    let deadline = Instant::now() + BODY_TIMEOUT;
    let too_slow = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "Sending took too long.");
    let (mut pieces, mut bytes) = (body.into_data_stream(), Vec::new());
    let step = SMALL_BODY.0 as usize;
    let mut reserved = step;
    loop {
        let next = timeout_at(deadline.min(Instant::now() + LONGEST_PAUSE), pieces.next());
        let Some(piece) = next.await.map_err(too_slow)? else { return Ok(bytes.into()) };
        let piece = piece.map_err(|_| Refusal::bad_request("The request broke off. Try again."))?;
        let length = bytes.len() + piece.len();
        if Size(length as u64) > largest {
            return Err(too_large(largest));
        }
        while reserved < length {
            reserve(step)?;
            reserved += step;
        }
        bytes.extend_from_slice(&piece);
    }
}

async fn read_parts(request: &mut Request, bytes: Bytes) -> Outcome<()> {
    let unreadable = || Refusal::bad_request("The form cannot be read. Reload it, and try again.");
    let broken = |_: MultipartError| unreadable();
    let mut whole = Incoming::new(bytes.into());
    *whole.headers_mut() = request.headers.clone();
    DefaultBodyLimit::disable().apply(&mut whole);
    let mut parts = Multipart::from_request(whole, &()).await.map_err(|_| unreadable())?;
    for _ in 0..=MOST_FIELDS {
        let Some(part) = parts.next_field().await.map_err(broken)? else { return Ok(()) };
        let field = part.name().unwrap_or_default().to_string();
        match part.file_name().map(String::from) {
            None => request.form.0.push((field, part.text().await.map_err(broken)?)),
            // A browser sends a nameless file where none was chosen.
            Some(name) if name.is_empty() => {}
            Some(name) => {
                let bytes = part.bytes().await.map_err(broken)?.into();
                request.uploads.push(Upload { name, bytes });
            }
        }
    }
    Err(too_many_fields())
}

fn too_large(largest: Size) -> Refusal {
    let message = format!("This is more than the {largest} that can be sent here.");
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message)
}

fn too_many_fields() -> Refusal {
    let message =
        format!("This is more than the {MOST_FIELDS} fields and files that a form holds.");
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message)
}
