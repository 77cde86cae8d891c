//! Shares out connections, memory and threads, so that nobody can take them from everyone else.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::site::http::{Outcome, Refusal, Request};
use crate::site::limits::{
    BODIES_IN_ALL, BODIES_PER_USER, MOST_STREAMS_PER_USER, REQUEST_BURST, REQUESTS_PER_SECOND,
    THREADS_FOR_CHANGES, THREADS_PER_USER,
};
use crate::support::sync::locked;

/// Whom a request is charged to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Party {
    User(String),
    /// All who come from one address and have not signed in.
    Address(IpAddr),
    Everyone,
}

pub struct Quotas {
    most_connections: usize,
    connections: Tally,
    streams: Tally,
    incoming_bytes: Tally,
    outgoing_bytes: Tally,
    rates: Mutex<Rates>,
    /// By party, and by whether the request only reads.
    threads: Mutex<HashMap<(Party, bool), Weak<Semaphore>>>,
    threads_for_changes: Arc<Semaphore>,
}

/// How much of something each party holds.
#[derive(Clone, Default)]
struct Tally(Arc<Mutex<HashMap<Party, usize>>>);

/// What was taken from a tally. It is given back when this is dropped.
pub struct Shares {
    tally: Tally,
    parties: Vec<Party>,
    amount: usize,
}

/// For each party, the moment by which all its requests so far would have come at the steady rate.
#[derive(Default)]
struct Rates(HashMap<Party, Instant>);

impl Party {
    pub fn of(request: &Request) -> Self {
        request.user().map_or_else(|_| Self::at(request.client), |user| Self::User(user.id.clone()))
    }

    /// One machine can use any address of its IPv6 network.
    fn at(address: IpAddr) -> Self {
        Self::Address(match address {
            IpAddr::V4(_) => address,
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        })
    }
}

impl Quotas {
    pub fn new(most_connections: usize) -> Self {
        Self {
            most_connections,
            connections: Tally::default(),
            streams: Tally::default(),
            incoming_bytes: Tally::default(),
            outgoing_bytes: Tally::default(),
            rates: Mutex::default(),
            threads: Mutex::default(),
            threads_for_changes: Arc::new(Semaphore::new(THREADS_FOR_CHANGES)),
        }
    }

    /// One address may have three quarters of the connections. A proxy, given as `None`, has all.
    pub fn connection(&self, peer: Option<IpAddr>) -> Option<Shares> {
        let mut limits = vec![(Party::Everyone, self.most_connections)];
        limits.extend(peer.map(|peer| (Party::at(peer), self.most_connections * 3 / 4)));
        self.connections.take(1, limits)
    }

    pub fn count_request(&self, party: &Party) -> Outcome<()> {
        if locked(&self.rates).admits(party, Instant::now()) {
            return Ok(());
        }
        Err(Refusal::too_often("These are too many requests. Wait a moment, and send fewer."))
    }

    pub fn stream(&self, party: &Party) -> Outcome<Shares> {
        let share = self.streams.take(1, vec![(party.clone(), MOST_STREAMS_PER_USER)]);
        share.ok_or_else(|| Refusal::too_often("Too many live pages are open. Close some."))
    }

    /// Memory for one more piece of a request's body.
    pub fn incoming(&self, party: &Party, bytes: usize) -> Outcome<Shares> {
        let limits = [(Party::Everyone, BODIES_IN_ALL), (party.clone(), BODIES_PER_USER)];
        let limits = limits.map(|(party, size)| (party, size.0 as usize));
        self.incoming_bytes.take(bytes, limits.into()).ok_or_else(|| {
            let message = "Too many uploads are under way. Try again in a moment.";
            Refusal::new(StatusCode::SERVICE_UNAVAILABLE, message)
        })
    }

    /// Memory for an answer, until its client has read it. One answer alone may be of any size.
    pub fn outgoing(&self, party: &Party, bytes: usize) -> Outcome<Shares> {
        let limit = BODIES_PER_USER.0 as usize;
        let share = self.outgoing_bytes.take(bytes.min(limit / 2), vec![(party.clone(), limit)]);
        share.ok_or_else(|| Refusal::too_often("Wait for your other downloads to end."))
    }

    /// Waits for the right to a handler thread. Changes wait for the disk one after another, so
    /// some threads are kept from them for the pages.
    pub async fn thread(&self, party: &Party, only_reads: bool) -> Vec<OwnedSemaphorePermit> {
        let mut permits = Vec::from_iter(self.threads_of(party, only_reads).acquire_owned().await);
        if !only_reads {
            permits.extend(self.threads_for_changes.clone().acquire_owned().await);
        }
        permits
    }

    pub async fn no_change_is_under_way(&self) {
        let _ = self.threads_for_changes.acquire_many(THREADS_FOR_CHANGES as u32).await;
    }

    fn threads_of(&self, party: &Party, only_reads: bool) -> Arc<Semaphore> {
        let mut threads = locked(&self.threads);
        let key = (party.clone(), only_reads);
        threads.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
            threads.retain(|_, semaphore| semaphore.strong_count() > 0);
            let semaphore = Arc::new(Semaphore::new(THREADS_PER_USER));
            threads.insert(key, Arc::downgrade(&semaphore));
            semaphore
        })
    }
}

impl Tally {
    /// Charges the amount to each of the parties, unless that takes any of them past its limit.
    fn take(&self, amount: usize, limits: Vec<(Party, usize)>) -> Option<Shares> {
        let mut held = locked(&self.0);
        if limits.iter().any(|(party, limit)| held.get(party).unwrap_or(&0) + amount > *limit) {
            return None;
        }
        let parties: Vec<_> = limits.into_iter().map(|(party, _)| party).collect();
        for party in &parties {
            *held.entry(party.clone()).or_default() += amount;
        }
        Some(Shares { tally: self.clone(), parties, amount })
    }
}

impl Drop for Shares {
    fn drop(&mut self) {
        let mut held = locked(&self.tally.0);
        for party in self.parties.drain(..) {
            let left = held.remove(&party).unwrap_or(0).saturating_sub(self.amount);
            if left > 0 {
                held.insert(party, left);
            }
        }
    }
}

impl Rates {
    fn admits(&mut self, party: &Party, now: Instant) -> bool {
        let interval = Duration::from_secs(1) / REQUESTS_PER_SECOND;
        if !self.0.contains_key(party) {
            self.0.retain(|_, caught_up| *caught_up > now);
        }
        let caught_up = self.0.entry(party.clone()).or_insert(now);
        let next = now.max(*caught_up) + interval;
        let is_within_burst = next - now <= interval * REQUEST_BURST;
        if is_within_burst {
            *caught_up = next;
        }
        is_within_burst
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn user(number: usize) -> Party {
        Party::User(format!("example-{number}"))
    }

    #[test]
    fn a_user_gets_a_burst_and_then_a_steady_rate_whatever_others_do() {
        let (mut rates, start) = (Rates::default(), Instant::now());
        let mut admitted = |party: Party, seconds: u64| {
            let now = start + Duration::from_secs(seconds);
            (0..2 * REQUEST_BURST).filter(|_| rates.admits(&party, now)).count() as u32
        };
        assert_eq!(admitted(user(1), 0), REQUEST_BURST);
        assert_eq!(admitted(user(2), 0), REQUEST_BURST);
        assert_eq!(admitted(user(1), 1), REQUESTS_PER_SECOND);
        assert_eq!(admitted(user(1), 3600), REQUEST_BURST);
    }

    #[test]
    fn memory_for_bodies_is_bounded_for_each_user_and_for_all_and_is_given_back() {
        let (quotas, each) = (Quotas::new(1), BODIES_PER_USER.0 as usize);
        let first = quotas.incoming(&user(0), each).unwrap();
        assert!(quotas.incoming(&user(0), 1).is_err());
        let others: Vec<_> =
            (1..100).filter_map(|n| quotas.incoming(&user(n), each).ok()).collect();
        assert_eq!((others.len() + 1) * each, BODIES_IN_ALL.0 as usize);
        drop(first);
        assert!(quotas.incoming(&user(99), each).is_ok());

        let downloads = [(); 3].map(|()| quotas.outgoing(&user(0), usize::MAX));
        assert_eq!(downloads.each_ref().map(Result::is_ok), [true, true, false]);
    }

    #[test]
    fn one_network_cannot_take_every_connection_but_a_proxy_can() {
        let quotas = Quotas::new(8);
        let from = |address: String| quotas.connection(address.parse().ok());
        let held: Vec<_> = (0..9).filter_map(|n| from(format!("2001:db8::{n}"))).collect();
        let proxied: Vec<_> = (0..9).filter_map(|_| quotas.connection(None)).collect();
        assert_eq!((held.len(), proxied.len()), (6, 2));
    }
}
