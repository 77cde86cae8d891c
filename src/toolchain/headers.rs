//! Precompiled C++ headers for GCC, each built only when it will pay.
//!
//! `header` says which headers fit a source, `demand` whether one is worth building, `precompile`
//! builds and tries it, and `store` keeps it.

mod demand;
mod header;
mod precompile;
mod store;

use std::path::PathBuf;

use super::Source;
use super::build_folder::BuildFolder;
use super::compilers::Compilers;
use super::installed::Family;
use crate::cache::Digest;
use crate::support::error::Result;
use demand::{Batch, Demand, Tally};
use header::Header;
use store::Store;

pub use header::is_named_in;

/// The precompiled headers of one language.
#[derive(Default)]
pub struct Headers {
    demand: Demand,
    store: Store,
}

/// A header that fits a source.
struct Candidate<'a> {
    header: Header<'a>,
    key: Digest,
}

impl Headers {
    /// Counts a source that will soon be compiled towards the headers that it wants.
    pub fn expect_build(&self, compilers: &Compilers, source: &Source) {
        for candidate in candidates(compilers, source) {
            if candidate.header.pays_after.is_some() {
                self.demand.announce(candidate.key);
            }
        }
    }

    /// Builds the best shared header that fits a source, whether or not it has been missed yet.
    pub fn prepare(&self, compilers: &Compilers, source: &Source) {
        let candidates = candidates(compilers, source);
        if let Some(best) = candidates.iter().find(|candidate| candidate.header.is_shared()) {
            self.build(compilers, source, best);
        }
    }

    /// Sets `build_folder` up to use the best header there is, and says whether there was one.
    /// While one worker builds a header, the others compile without waiting for it.
    pub fn offer(
        &self,
        compilers: &Compilers,
        source: &Source,
        build_folder: &mut BuildFolder,
    ) -> Result<bool> {
        let candidates = candidates(compilers, source);
        let batches: Vec<_> =
            candidates.iter().map(|candidate| self.demand.start_build(candidate.key)).collect();
        let mut better_is_coming = false;
        for (candidate, batch) in candidates.iter().zip(batches) {
            let mut file = self.store.find(&compilers.host.cache, candidate.key);
            better_is_coming |= self.demand.is_being_built(candidate.key);
            if file.is_none() && !better_is_coming {
                file = self.build_if_it_pays(compilers, source, candidate, batch);
            }
            if let Some(file) = file {
                candidate.header.attach(build_folder, file)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like [`Self::offer`], for a compilation that neither waits for a header nor counts to one.
    pub fn offer_if_built(
        &self,
        compilers: &Compilers,
        source: &Source,
        build_folder: &mut BuildFolder,
    ) -> Result<()> {
        for candidate in candidates(compilers, source) {
            if let Some(file) = self.store.find(&compilers.host.cache, candidate.key) {
                return candidate.header.attach(build_folder, file);
            }
        }
        Ok(())
    }

    /// Builds a missing header, or else counts one more compilation that went without it.
    fn build_if_it_pays(
        &self,
        compilers: &Compilers,
        source: &Source,
        candidate: &Candidate,
        batch: Batch,
    ) -> Option<PathBuf> {
        let Candidate { header, key } = candidate;
        let cache = &compilers.host.cache;
        let pays_after = header.pays_after?;
        let tally = Tally::load(cache, *key);
        let should_build = tally.pays(batch, pays_after, compilers.host.sandbox.workers())
            && (header.is_shared() || store::make_room_for_preamble(cache));
        if !should_build {
            tally.with_miss().save(cache, *key);
            return None;
        }
        self.build(compilers, source, candidate)
    }

    /// `None` if it cannot be built, or if another worker is building it.
    fn build(
        &self,
        compilers: &Compilers,
        source: &Source,
        Candidate { header, key }: &Candidate,
    ) -> Option<PathBuf> {
        let cache = &compilers.host.cache;
        let _claim = self.demand.claim(*key)?;
        // Another worker may have finished it since it was looked for.
        if let Some(file) = self.store.find(cache, *key) {
            return Some(file);
        }
        let built = precompile::build(compilers, &source.language, header);
        // An error is the machine's and may soon pass, so it only starts the count again.
        let tally = if matches!(built, Ok(None)) { Tally::refused_now() } else { Tally::default() };
        tally.save(cache, *key);
        self.store.keep(cache, *key, built.ok()??, header.is_shared())
    }
}

/// The headers that fit a source, best first.
fn candidates<'a>(compilers: &Compilers, source: &'a Source) -> Vec<Candidate<'a>> {
    let language = &source.language;
    let is_gcc = || compilers.installed(language).is_ok_and(|tools| tools.family == Family::Gcc);
    if !language.accelerate || !language.owns("cpp") || !is_gcc() {
        return Vec::new();
    }
    let with_key = |header: Header<'a>| {
        let build_key = compilers.key(&Source::of_text(language, &header.text())).ok()?;
        Some(Candidate { key: Digest::key("header", (build_key, header.is_shared())), header })
    };
    header::fitting(source).into_iter().filter_map(with_key).collect()
}
