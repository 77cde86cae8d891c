//! Precompiled C++ headers, built once and only when they will pay.
//!
//! A header is offered with `-I`, under the name of the source's first include,
//! and only to a source that starts by including all that the header holds. So
//! nothing of the student's can come before it, and it declares nothing more.
//! GCC reads it in place of that first include, which is therefore made up for
//! a line or two later, when the source names a header of the bundle.

use std::fs::File;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::build_folder::{BuildFolder, TEMPORARY};
use super::installed::Family;
use super::program::BINARY;
use super::{Builder, Language, Source, preamble};
use crate::cache::Digest;
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::files;
use crate::support::units::Size;

/// Largest first.
const BUNDLES: [&[&str]; 3] =
    [&["bits/stdc++.h"], &["iostream", "string", "vector", "algorithm"], &["iostream"]];

/// Building a header takes about as long as it saves on this many compilations.
const PAYS_AFTER: usize = 3;

#[derive(Default)]
pub struct Headers([Header; BUNDLES.len()]);

#[derive(Default)]
struct Header {
    /// How many compilations of this run will want it.
    expected_builds: AtomicUsize,
    /// What earlier runs left.
    found: OnceLock<Found>,
    building: AtomicBool,
    built: OnceLock<Option<PathBuf>>,
}

enum Found {
    Ready(PathBuf),
    /// This many compilations have gone without it.
    Missed(usize),
    /// The compiler would not build it, or not use it.
    Useless,
}

impl Headers {
    pub fn expect_build(&self, builder: &Builder, source: &Source) {
        if let Some(&bundle) = bundles_for(builder, source).1.first() {
            self.0[bundle].expected_builds.fetch_add(1, Relaxed);
        }
    }

    /// Sets `bench` up to use the best header there is, and says whether there was one.
    pub fn offer(
        &self,
        builder: &Builder,
        source: &Source,
        build_folder: &mut BuildFolder,
    ) -> Result<bool> {
        let (first, bundles) = bundles_for(builder, source);
        let ready = |&bundle: &usize| {
            let header = self.0[bundle].get(builder, source, bundle, bundle == bundles[0])?;
            Some((BUNDLES[bundle], header))
        };
        let Some((bundle, header)) = bundles.iter().find_map(ready) else { return Ok(false) };
        if !bundle.contains(&first) {
            let once = format!(
                "#ifndef __JUDGE_FIRST\n#define __JUDGE_FIRST\n#include_next <{first}>\n#endif\n"
            );
            forward(build_folder, bundle[0], &once)?;
        }
        attach(build_folder, first, header).map(|()| true)
    }
}

/// The source's first include, and the bundles that fit it.
fn bundles_for<'a>(builder: &Builder, source: &'a Source) -> (&'a str, Vec<usize>) {
    let is_gcc = source.language.accelerate
        && builder.installed(&source.language).is_ok_and(|found| found.family == Family::Gcc);
    let [unit] = source.units()[..] else { return ("", Vec::new()) };
    let included =
        if is_gcc { preamble::standard_includes(&source.files()[unit]) } else { Vec::new() };
    let fits = |&bundle: &usize| BUNDLES[bundle].iter().all(|header| included.contains(header));
    (included.first().copied().unwrap_or_default(), (0..BUNDLES.len()).filter(fits).collect())
}

impl Header {
    /// Only the bundle that is `best` for a source is ever built for it. While one
    /// worker builds, the others compile without waiting.
    fn get(
        &self,
        builder: &Builder,
        source: &Source,
        bundle: usize,
        best: bool,
    ) -> Option<PathBuf> {
        let text: String =
            BUNDLES[bundle].iter().map(|header| format!("#include <{header}>\n")).collect();
        let stub = Source::of_text(&source.language, &text);
        let build_key = builder.key(&stub).ok()?;
        let (key, tally) =
            (Digest::key("header", build_key), Digest::key("header misses", build_key));
        let found = self.found.get_or_init(|| {
            match (builder.host.cache.get(key), builder.host.cache.load(tally)) {
                (Some(entry), _) => Found::Ready(entry.path),
                (None, Some(None)) => Found::Useless,
                (None, missed) => Found::Missed(missed.flatten().unwrap_or(0)),
            }
        });
        let missed = match found {
            Found::Ready(path) => return Some(path.clone()),
            Found::Missed(missed) if best => *missed,
            Found::Missed(_) | Found::Useless => return self.built.get()?.clone(),
        };
        if missed < PAYS_AFTER
            && self.expected_builds.load(Relaxed) <= PAYS_AFTER * builder.host.sandbox.workers()
        {
            builder
                .host
                .cache
                .save(tally, &Some(missed + self.expected_builds.load(Relaxed).max(1)));
            return None;
        }
        if !self.building.swap(true, Relaxed) {
            let built = build(builder, &stub, BUNDLES[bundle][0], key);
            if let Ok(built) = &built {
                builder.host.cache.save(tally, &built.as_ref().map(|_| 0));
            }
            let _ = self.built.set(built.ok().flatten());
        }
        self.built.get()?.clone()
    }
}

fn build(builder: &Builder, stub: &Source, first: &str, key: Digest) -> Result<Option<PathBuf>> {
    let mut language = Language::clone(&stub.language);
    language.compile.splice(1..1, ["-c", "-x", "c++-header"].map(String::from));
    let as_header = stub.in_language(language);
    let mut build_folder = BuildFolder::new(builder, &as_header)?;
    build_folder.limits.output = build_folder.limits.output.max(Size::mib(1024));
    if build_folder.run()?.outcome.end != End::SUCCESS {
        return Ok(None);
    }
    let path = build_folder.root().join(BINARY);

    // GCC silently drops a header that does not match; `-H` marks one that it uses with `!`.
    let mut trial = BuildFolder::new(builder, stub)?;
    attach(&mut trial, first, path.clone())?;
    trial.flags.extend(["-H", "-fsyntax-only"].map(Into::into));
    if trial.run()?.stderr.slice(0, 2).ok().as_deref() != Some(b"! ") {
        return Ok(None);
    }

    let file = File::open(&path).reading(&path)?;
    let len = file.metadata().reading(&path)?.len();
    let content = Content::of_file(file, len);
    Ok(Some(
        match builder.host.cache.put(key, &content, Digest::of_content(&content).reading(&path)?) {
            Some(entry) => entry.path,
            None => build_folder.folder.keep().join(BINARY),
        },
    ))
}

fn attach(build_folder: &mut BuildFolder, name: &str, header: PathBuf) -> Result<()> {
    // Should GCC pass over the precompiled form, it finds this, and goes on to the real header.
    let link = forward(build_folder, name, "")?
        .with_file_name(format!("{}.gch", files::name_of(name.as_ref())));
    symlink(&header, &link).writing(&link)?;
    build_folder.flags.push(format!("-I{TEMPORARY}/headers").into());
    build_folder.readable.push(header);
    Ok(())
}

/// Writes a header that is found before the real one of this name, and ends by including it.
fn forward(build_folder: &BuildFolder, name: &str, start: &str) -> Result<PathBuf> {
    let path = build_folder.root().join(TEMPORARY).join("headers").join(name);
    let text = format!("#pragma GCC system_header\n{start}#include_next <{name}>\n");
    files::write(&path, text).map(|()| path)
}
