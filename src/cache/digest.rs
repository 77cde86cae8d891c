//! BLAKE3 digests of bytes, and of the values that make up a key.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::io;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::support::content::Content;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Digest(pub [u8; 32]);

impl Digest {
    /// The cache key for a `kind` of entry that is made from `parts`. It also covers this build of
    /// the judge, so that no build trusts another's entries.
    pub fn key(kind: &str, parts: impl Hash) -> Self {
        let mut hasher = KeyHasher(blake3::Hasher::new());
        (env!("CARGO_PKG_VERSION"), env!("JUDGE_FINGERPRINT"), kind, parts).hash(&mut hasher);
        hasher.0.finalize().into()
    }

    pub fn of_bytes(bytes: &[u8]) -> Self {
        blake3::hash(bytes).into()
    }

    pub fn of_content(content: &Content) -> io::Result<Self> {
        let mut hasher = blake3::Hasher::new();
        content.copy_to(&mut hasher)?;
        Ok(hasher.finalize().into())
    }
}

/// Feeds a `Hash` value to BLAKE3. `Hash` gives a prefix-free encoding, so different values give
/// different bytes.
struct KeyHasher(blake3::Hasher);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        let [a, b, c, d, e, f, g, h, ..] = *self.0.finalize().as_bytes();
        u64::from_le_bytes([a, b, c, d, e, f, g, h])
    }
}

impl From<blake3::Hash> for Digest {
    fn from(hash: blake3::Hash) -> Self {
        Self(hash.into())
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        blake3::Hash::from(self.0).fmt(out)
    }
}

impl Serialize for Digest {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Digest {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let hex = String::deserialize(from)?;
        blake3::Hash::from_hex(hex).map(Self::from).map_err(de::Error::custom)
    }
}
