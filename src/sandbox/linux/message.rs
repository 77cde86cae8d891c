//! Messages between the judge and a launcher: a length, JSON, and descriptors.

use std::io::{self, IoSlice, IoSliceMut, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;

use rustix::io::retry_on_intr;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::sandbox::{Job, Outcome, Role};

/// What the judge asks of a launcher. The descriptors of stdin, stdout and stderr come with it.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub job: Job,
    pub role: Role,
    /// Whether a Landlock ruleset comes as a fourth descriptor.
    pub has_ruleset: bool,
}

/// The outcome of the job, or why it could not be set up.
pub type Reply = Result<Outcome, String>;

/// Room for the four descriptors of a request.
const ROOM: usize = rustix::cmsg_space!(ScmRights(4));

pub fn send(
    mut socket: &UnixStream,
    value: &impl Serialize,
    descriptors: &[BorrowedFd],
) -> io::Result<()> {
    let body = serde_json::to_vec(value)?;
    let bytes = [&(body.len() as u32).to_le_bytes()[..], &body].concat();
    let mut room = [MaybeUninit::uninit(); ROOM];
    let mut attached = SendAncillaryBuffer::new(&mut room);
    if !descriptors.is_empty() {
        attached.push(SendAncillaryMessage::ScmRights(descriptors));
    }
    let slices = [IoSlice::new(&bytes)];
    let sent = retry_on_intr(|| sendmsg(socket, &slices, &mut attached, SendFlags::NOSIGNAL))?;
    socket.write_all(&bytes[sent..])
}

pub fn receive<T: DeserializeOwned>(mut socket: &UnixStream) -> io::Result<(T, Vec<OwnedFd>)> {
    let mut length = [0; 4];
    let mut room = [MaybeUninit::uninit(); ROOM];
    let mut attached = RecvAncillaryBuffer::new(&mut room);
    let got = retry_on_intr(|| {
        recvmsg(socket, &mut [IoSliceMut::new(&mut length)], &mut attached, RecvFlags::CMSG_CLOEXEC)
    })?;
    if got.bytes == 0 {
        return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "it has gone"));
    }
    socket.read_exact(&mut length[got.bytes..])?;
    let mut body = vec![0; u32::from_le_bytes(length) as usize];
    socket.read_exact(&mut body)?;
    let mut descriptors = Vec::new();
    for message in attached.drain() {
        if let RecvAncillaryMessage::ScmRights(received) = message {
            descriptors.extend(received);
        }
    }
    Ok((serde_json::from_slice(&body)?, descriptors))
}
