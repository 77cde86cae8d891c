//! One connection, from its first byte to an end that lets the last answer arrive.

use std::io::{self, IoSlice, Read as _, Write as _};
use std::net::IpAddr;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep, timeout};

use super::quotas::Shares;
use crate::site::limits::{HEADER_TIMEOUT, LARGEST_HEADERS, LONGEST_PAUSE};

/// How long a client may go on sending after its last answer, and how long it may pause in that.
const LINGER: Duration = Duration::from_secs(30);
const LINGER_PAUSE: Duration = Duration::from_secs(2);

pub async fn serve(mut stream: TcpStream, peer: IpAddr, router: Router, _place: Shares) {
    let _ = stream.set_nodelay(true);
    let router = TowerToHyperService::new(router);
    let service = service_fn(move |mut incoming: hyper::Request<_>| {
        incoming.extensions_mut().insert(peer);
        router.call(incoming)
    });
    let served = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(HEADER_TIMEOUT)
        .max_buf_size(LARGEST_HEADERS.0 as usize)
        .max_header_size(LARGEST_HEADERS.0 as usize)
        .serve_connection(TokioIo::new(TimedWrites { stream: &mut stream, stalled: None }), service)
        .await;
    if served.err().is_none_or(|error| error.is_parse()) {
        let _ = timeout(LINGER, discard_the_rest(&stream)).await;
    }
}

/// Answers without waiting for anything, so that a crowd of connections holds no descriptors.
pub fn turn_away(stream: TcpStream) {
    let Ok(mut stream) = stream.into_std() else { return };
    let body = r#"{"message":"The site has too many connections. Try again in a moment."}"#;
    let answer = format!(
        "HTTP/1.1 503 Service Unavailable\r\ncontent-type: application/json\r\n\
         content-length: {}\r\nretry-after: 1\r\nconnection: close\r\n\r\n{body}",
        body.len()
    );
    let _ = stream.write_all(answer.as_bytes());
    let _ = stream.read(&mut [0; 8192]);
}

/// Closing a socket with bytes unread resets it. A client that is still sending a body which was
/// refused would then see a broken connection, and never the reason.
async fn discard_the_rest(stream: &TcpStream) -> io::Result<()> {
    loop {
        timeout(LINGER_PAUSE, stream.readable()).await??;
        match stream.try_read(&mut [0; 16 * 1024]) {
            Ok(0) => return Ok(()),
            Err(cause) if cause.kind() != io::ErrorKind::WouldBlock => return Err(cause),
            _ => tokio::task::yield_now().await,
        }
    }
}

/// A socket on which writing fails once the client has stopped reading.
struct TimedWrites<'a> {
    stream: &'a mut TcpStream,
    /// It runs from the moment that the socket's buffer is full.
    stalled: Option<Pin<Box<Sleep>>>,
}

impl AsyncRead for TimedWrites<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for TimedWrites<'_> {
    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        slices: &[IoSlice],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut *self.stream).poll_write_vectored(context, slices);
        if written.is_ready() {
            self.stalled = None;
            return written;
        }
        let stalled = self.stalled.get_or_insert_with(|| Box::pin(sleep(LONGEST_PAUSE)));
        ready!(stalled.as_mut().poll(context));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }

    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_shutdown(context)
    }
}
