//! Reads a request from the network, within the limits of size and time.

use std::net::IpAddr;

use axum::body::{Body, Bytes};
use axum::extract::multipart::MultipartError;
use axum::extract::{
    DefaultBodyLimit, FromRequest, FromRequestParts, Multipart, RawPathParams, Request as Incoming,
};
use axum::http::StatusCode;
use jiff::Timestamp;

use crate::intake::Upload;
use crate::site::http::{Fields, Outcome, Refusal, Request};
use crate::site::limits::BODY_TIMEOUT;
use crate::support::units::Size;

/// The request without its body, which has not been read yet.
pub async fn head(incoming: Incoming, peer: IpAddr) -> (Request, Body) {
    let (mut head, body) = incoming.into_parts();
    let parameters = RawPathParams::from_request_parts(&mut head, &()).await;
    let parameters = parameters.iter().flatten().map(|(name, value)| (name.into(), value.into()));
    let request = Request {
        parameters: Fields(parameters.collect()),
        query: Fields::decode(head.uri.query().unwrap_or_default().as_bytes()),
        method: head.method,
        uri: head.uri,
        headers: head.headers,
        client: peer,
        body: Bytes::new(),
        form: Fields::default(),
        uploads: Vec::new(),
        arrived: Timestamp::now(),
        visitor: None,
    };
    (request, body)
}

pub async fn body(request: &mut Request, body: Body, largest: Size) -> Outcome<()> {
    let too_large = || {
        let message = format!("This is more than the {largest} that can be sent here.");
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    let announced = request.header("content-length").and_then(|length| length.parse().ok());
    if announced.is_some_and(|length| Size(length) > largest) {
        return Err(too_large());
    }
    let reading = axum::body::to_bytes(body, largest.0 as usize);
    let too_slow = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "Sending took too long.");
    let bytes = tokio::time::timeout(BODY_TIMEOUT, reading).await.map_err(too_slow)?;
    let bytes = bytes.map_err(|_| too_large())?;
    request.arrived = Timestamp::now();

    // `curl -d` calls everything a form, and the API takes only JSON.
    let kind = request.header("content-type").filter(|_| !request.is_for_api()).unwrap_or_default();
    if kind.starts_with("multipart/form-data") {
        return read_parts(request, bytes).await;
    }
    if kind.starts_with("application/x-www-form-urlencoded") {
        request.form = Fields::decode(&bytes);
    } else {
        request.body = bytes;
    }
    Ok(())
}

async fn read_parts(request: &mut Request, bytes: Bytes) -> Outcome<()> {
    let unreadable = || Refusal::bad_request("The form cannot be read. Reload it, and try again.");
    let broken = |_: MultipartError| unreadable();
    let mut whole = Incoming::new(bytes.into());
    *whole.headers_mut() = request.headers.clone();
    DefaultBodyLimit::disable().apply(&mut whole);
    let mut parts = Multipart::from_request(whole, &()).await.map_err(|_| unreadable())?;
    while let Some(part) = parts.next_field().await.map_err(broken)? {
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
    Ok(())
}
