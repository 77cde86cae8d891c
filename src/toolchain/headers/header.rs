//! The two kinds of precompiled header, which sources each one fits, and how GCC is given one.
//!
//! A *bundle* is a common set of standard headers, shared by every source that starts by including
//! them all. So nothing of the student's can come before it, and it declares nothing more. It is
//! offered with `-I`, under the name of the source's first include. GCC reads it in place of that
//! include, which is made up for a line or two later, when the source names a header of the bundle.
//!
//! A *preamble* is one source's own includes, macros and pragmas, in their order. It is given with
//! `-include`, and its lines are blanked in the compiler's copy of the source.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::files;
use crate::toolchain::Source;
use crate::toolchain::build_folder::{BuildFolder, TEMPORARY};
use crate::toolchain::preamble::Preamble;

type Bundle = &'static [&'static str];

const WHOLE_LIBRARY: Bundle = &["bits/stdc++.h"];

/// Largest first.
const BUNDLES: [Bundle; 3] =
    [WHOLE_LIBRARY, &["iostream", "string", "vector", "algorithm"], &["iostream"]];

/// Building a bundle takes about as long as it saves on this many compilations.
const BUNDLE_PAYS_AFTER: usize = 3;
/// A preamble serves fewer sources, so it must be wanted a little more often.
const PREAMBLE_PAYS_AFTER: usize = 4;
/// A preamble saves less where a bundle covers a part of it.
const PREAMBLE_BEATS_BUNDLE_AFTER: usize = 10;

/// `#pragma GCC optimize` changes these, and GCC 12's `pop_options` does not change them back. It
/// acts on that pragma only after it has preprocessed the whole file, so they are saved in the
/// precompiled header and restored by a second one.
const OPTION_MACROS: [&str; 9] = [
    "__OPTIMIZE__",
    "__OPTIMIZE_SIZE__",
    "__FAST_MATH__",
    "__FINITE_MATH_ONLY__",
    "__NO_MATH_ERRNO__",
    "__NO_SIGNED_ZEROS__",
    "__NO_TRAPPING_MATH__",
    "__ASSOCIATIVE_MATH__",
    "__RECIPROCAL_MATH__",
];

/// What the compiler's messages call a precompiled header.
pub const HEADER_NAME: &str = "judge-header";

/// A header that fits one source.
pub struct Header<'a> {
    pub kind: Kind<'a>,
    /// After how many compilations it pays to build it. `None` for a bundle that the source uses
    /// only if it is there, since a larger one fits.
    pub pays_after: Option<usize>,
}

pub enum Kind<'a> {
    Bundle { bundle: Bundle, first_include: &'a str },
    Preamble { preamble: Preamble<'a>, file_name: &'a str },
}

/// The headers that fit a source, best first. None fits a source of several translation units.
pub fn fitting(source: &Source) -> Vec<Header<'_>> {
    let [file_name] = source.units()[..] else { return Vec::new() };
    let text = &source.files()[file_name];
    let is_only_file = source.files().len() == 1;
    let grader = source.grader();
    let was_read = |header: &str| grader.is_some_and(|grader| grader.is_read_first(header));
    let preamble = Preamble::passing_over(text, is_only_file, was_read);
    let included = preamble.leading_standard_includes();
    let bundles: Vec<_> = BUNDLES
        .into_iter()
        .filter(|bundle| bundle.iter().all(|name| included.contains(name)))
        .filter(|&bundle| bundle != WHOLE_LIBRARY || !may_alter_library(source))
        .collect();

    let best_bundle = bundles.first().copied();
    let bundle_is_enough =
        best_bundle.is_some_and(|best| best == WHOLE_LIBRARY || best.len() == preamble.len());
    // A source that includes itself would find the blanked copy.
    let may_include_itself = text.contains("__FILE__")
        || text.contains(&format!("{}\"", files::name_of(Path::new(file_name))));
    // A grader's declarations come before the source, so none of its macros may.
    let may_come_first = grader.is_none() || included.len() == preamble.len();
    let preamble_fits = is_only_file
        && may_come_first
        && !may_include_itself
        && preamble.includes().any(is_slow_to_compile);

    let mut headers = Vec::new();
    if preamble_fits && !bundle_is_enough {
        let pays_after = best_bundle.map_or(PREAMBLE_PAYS_AFTER, |_| PREAMBLE_BEATS_BUNDLE_AFTER);
        let kind = Kind::Preamble { preamble, file_name };
        headers.push(Header { kind, pays_after: Some(pays_after) });
    }
    headers.extend(bundles.into_iter().map(|bundle| Header {
        kind: Kind::Bundle { bundle, first_include: included[0] },
        pays_after: (Some(bundle) == best_bundle).then_some(BUNDLE_PAYS_AFTER),
    }));
    headers
}

/// Whether a header is of the C++ library, and not one of C's, which take no time.
fn is_slow_to_compile(name: &str) -> bool {
    let is_from_c = name.ends_with(".h") || name.starts_with('c');
    !is_from_c || ["bits/stdc++.h", "bits/extc++.h", "chrono", "cmath", "complex"].contains(&name)
}

/// Whether a source could tell that library templates were instantiated before it, as those of
/// [`Header::instantiations`] are: by adding to the library's namespaces, or by changing the
/// instruction set.
fn may_alter_library(source: &Source) -> bool {
    source.files().values().any(|text| {
        let code = source.language.syntax().code_only(text);
        let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
        let mut last_three = [""; 3];
        words.filter(|word| !word.is_empty()).any(|word| {
            last_three = [last_three[1], last_three[2], word];
            match last_three {
                [before, "namespace", "std" | "__gnu_cxx"] => before != "using",
                ["pragma", "GCC", "target"] | [_, _, "_Pragma"] => true,
                _ => false,
            }
        })
    })
}

/// Whether a compiler's message points into a precompiled header, or through one into the
/// library. The plain command would name a line of the student's file there.
pub fn is_named_in(messages: &Content) -> bool {
    let Ok(messages) = messages.to_vec() else { return true };
    let messages = String::from_utf8_lossy(&messages);
    messages.lines().any(|line| line.contains(HEADER_NAME) && line.contains(':'))
}

impl Header<'_> {
    pub fn is_shared(&self) -> bool {
        matches!(self.kind, Kind::Bundle { .. })
    }

    /// The text that is precompiled.
    pub fn text(&self) -> String {
        match &self.kind {
            Kind::Bundle { bundle, .. } => {
                bundle.iter().map(|name| format!("#include <{name}>\n")).collect()
            }
            // The source repeats the pragmas, and must start from the options of the command line.
            Kind::Preamble { preamble, .. } if preamble.has_pragma() => {
                let save_macros = for_each_option_macro("push_macro");
                let directives = preamble.text();
                format!(
                    "{save_macros}#pragma GCC push_options\n{directives}#pragma GCC pop_options\n"
                )
            }
            Kind::Preamble { preamble, .. } => preamble.text(),
        }
    }

    /// Code to follow [`Self::text`], which spares each source some of the library's templates.
    pub fn instantiations(&self) -> Option<&'static str> {
        let is_whole_library = matches!(self.kind, Kind::Bundle { bundle: WHOLE_LIBRARY, .. });
        is_whole_library.then_some(include_str!("instantiations.hpp"))
    }

    /// Makes the compiler in `build_folder` use `precompiled`. Should GCC pass over that file, or
    /// should it be gone, GCC finds a text header beside it that means the same.
    pub fn attach(&self, build_folder: &mut BuildFolder, precompiled: PathBuf) -> Result<()> {
        let root = build_folder.root().to_path_buf();
        let text_header = match &self.kind {
            Kind::Bundle { bundle, first_include } => {
                if !bundle.contains(first_include) {
                    let include_first_once = format!(
                        "#ifndef __JUDGE_FIRST\n#define __JUDGE_FIRST\n\
                         #include_next <{first_include}>\n#endif\n"
                    );
                    write_forwarder(&root, bundle[0], &include_first_once)?;
                }
                build_folder.flags.push(format!("-I{TEMPORARY}/headers").into());
                if build_folder.has_grader() {
                    // GCC takes a precompiled header only before the grader's declarations.
                    build_folder.flags.extend(["-include", first_include].map(Into::into));
                }
                write_forwarder(&root, first_include, "")?
            }
            Kind::Preamble { preamble, file_name } => {
                let name = format!("{TEMPORARY}/{HEADER_NAME}.h");
                files::write(&root.join(file_name), preamble.rest_of_source())?;
                files::write(&root.join(&name), self.text())?;
                build_folder.flags.extend(["-include", &name].map(Into::into));
                if preamble.has_pragma() {
                    let restorer = format!("{TEMPORARY}/{HEADER_NAME}-macros.h");
                    files::write(&root.join(&restorer), for_each_option_macro("pop_macro"))?;
                    build_folder.flags.extend(["-include", &restorer].map(Into::into));
                }
                root.join(name)
            }
        };
        let link = text_header.with_added_extension("gch");
        symlink(&precompiled, &link).writing(&link)?;
        build_folder.readable.push(precompiled);
        Ok(())
    }
}

/// One line of `#pragma` for each of the [`OPTION_MACROS`].
fn for_each_option_macro(pragma: &str) -> String {
    OPTION_MACROS.map(|name| format!("#pragma {pragma}(\"{name}\")\n")).concat()
}

/// Writes a header that is found before the real one of this name, and ends by including it.
fn write_forwarder(root: &Path, name: &str, start: &str) -> Result<PathBuf> {
    let path = root.join(TEMPORARY).join("headers").join(name);
    let text = format!("#pragma GCC system_header\n{start}#include_next <{name}>\n");
    files::write(&path, text).map(|()| path)
}
