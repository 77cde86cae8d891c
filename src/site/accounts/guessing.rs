//! Slows down wrong guesses. They are counted for one thing from one source, and never for a whole
//! address, which a lab may share, nor for a whole account, which anyone could then lock.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::site::limits::{FREE_GUESSES, GUESSES_KEPT_FOR, LONGEST_GUESS_PAUSE, MOST_GUESS_COUNTS};

const FIRST_PAUSE: Duration = Duration::from_secs(5);

/// What is being guessed, and from where. It is a digest, so its size is fixed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Target(blake3::Hash);

#[derive(Default)]
pub struct Guesses(Mutex<HashMap<Target, Count>>);

struct Count {
    guesses: u32,
    last: Instant,
}

impl Target {
    /// One IPv6 customer has a whole /64 of addresses.
    pub fn from_address(secret: &str, address: IpAddr) -> Self {
        let network = match address.to_canonical() {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address => address,
        };
        Self(blake3::hash(format!("{network} {secret}").as_bytes()))
    }

    /// From any browser in which the secret's owner has signed in before.
    pub fn from_own_browser(secret: &str) -> Self {
        Self(blake3::hash(format!("browser {secret}").as_bytes()))
    }
}

impl Guesses {
    /// Counts a guess as wrong before it is checked, so that many at once gain nothing. The error
    /// is how long to wait, and such a guess is not counted.
    pub fn count(&self, target: Target, now: Instant) -> Result<(), Duration> {
        let mut counts = self.counts();
        if counts.len() >= MOST_GUESS_COUNTS {
            make_room(&mut counts, now);
        }
        let count = counts.entry(target).or_insert(Count { guesses: 0, last: now });
        let guesses = count.guesses_at(now);
        let wait = pause_after(guesses).saturating_sub(now - count.last);
        if !wait.is_zero() {
            return Err(wait);
        }
        *count = Count { guesses: guesses + 1, last: now };
        Ok(())
    }

    /// For when a guess was right.
    pub fn forget(&self, target: Target) {
        self.counts().remove(&target);
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<Target, Count>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Count {
    fn guesses_at(&self, now: Instant) -> u32 {
        if now - self.last < GUESSES_KEPT_FOR { self.guesses } else { 0 }
    }
}

fn pause_after(guesses: u32) -> Duration {
    let Some(doublings) = guesses.checked_sub(FREE_GUESSES) else { return Duration::ZERO };
    FIRST_PAUSE.saturating_mul(2_u32.saturating_pow(doublings)).min(LONGEST_GUESS_PAUSE)
}

/// Drops the lowest counts, so that a flood of made-up ids does not wipe out a high one.
fn make_room(counts: &mut HashMap<Target, Count>, now: Instant) {
    let mut ranked: Vec<_> =
        counts.iter().map(|(target, count)| (count.guesses_at(now), *target)).collect();
    ranked.sort_unstable_by_key(|(guesses, _)| *guesses);
    for (_, target) in &ranked[..ranked.len() / 4] {
        counts.remove(target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn target(secret: &str, address: &str) -> Target {
        Target::from_address(secret, address.parse().unwrap())
    }

    #[test]
    fn pauses_double_up_to_a_limit_for_a_whole_network_and_are_forgotten_in_time() {
        let (guesses, mut now) = (Guesses::default(), Instant::now());
        let mut pauses = Vec::new();
        for host in 0..20 {
            if let Err(wait) = guesses.count(target("a", &format!("2001:db8::{host}")), now) {
                pauses.push(wait.as_secs());
                now += wait;
            }
        }
        assert_eq!(pauses, [5, 10, 20, 40, 80, 160, 300, 300]);
        assert_eq!(guesses.count(target("a", "2001:db8:1::"), now), Ok(()));
        for _ in 0..FREE_GUESSES {
            assert_eq!(guesses.count(target("a", "2001:db8::"), now + GUESSES_KEPT_FOR), Ok(()));
        }
    }

    #[test]
    fn a_flood_of_ids_takes_bounded_memory_and_lifts_no_pause() {
        let (guesses, now) = (Guesses::default(), Instant::now());
        while guesses.count(target("a", "192.0.2.1"), now).is_ok() {}
        for id in 0..2 * MOST_GUESS_COUNTS {
            assert_eq!(guesses.count(target(&id.to_string(), "192.0.2.1"), now), Ok(()));
        }
        assert!(guesses.counts().len() <= MOST_GUESS_COUNTS);
        assert!(guesses.count(target("a", "192.0.2.1"), now).is_err());
    }
}
