//! Tries each language: that a program builds and runs, and that a crash is traced to its line.

use std::sync::Arc;

use super::{Check, LIMITS, essential, optional};
use crate::feedback;
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::toolchain::{Builder, Call, Health, Language, Source};

/// The overrun happens within `memset`, so the program's own line can only come from a stack trace.
const CRASH_IN_C: &str = "#include <stdlib.h>\n#include <string.h>\n\
    int main(void) { volatile size_t size = 9; memset(malloc(2), 0, size); return 0; }\n";
const CRASH_IN_RUST: &str = "fn main() {\n    let most = std::hint::black_box(u8::MAX);\n\
    println!(\"{}\", most + 1);\n}\n";
const CRASH_IN_PYTHON: &str = "items = []\n\nprint(items[0])\n";
const CRASH_IN_JAVA: &str = "class Main {\n    public static void main(String[] words) {\n\
    System.out.println(words[0]); } }\n";
/// Programs that go wrong on [`CRASH_LINE`], by their language's extension.
const CRASHES: [(&str, &str); 5] = [
    ("c", CRASH_IN_C),
    ("cpp", CRASH_IN_C),
    ("rs", CRASH_IN_RUST),
    ("py", CRASH_IN_PYTHON),
    ("java", CRASH_IN_JAVA),
];
const CRASH_LINE: usize = 3;

pub fn works(builder: &Builder, language: &Arc<Language>) -> Check {
    let version = || {
        let own = builder.versions().find(|(known, _)| known.id == language.id);
        own.map_or("", |(_, version)| version)
    };
    let outcome = match builder.check_health(language) {
        Ok(Health::RanAProgram) => run_as_submitted(builder, language).map(|is_static| {
            format!("{}{}", version(), if is_static { "; links statically" } else { "" })
        }),
        Ok(Health::OnlyStarted) => {
            let remedy =
                format!("give [languages.{}] a `canary`: a program that must run", language.id);
            let untried =
                Error::judge(format!("{}; no program was tried", version())).remedy(remedy);
            return optional(&language.name, Err(untried));
        }
        Err(error) => Err(error),
    };
    essential(&language.name, outcome)
}

/// Builds the canary as a submission would be, runs it, and says whether it is linked statically.
fn run_as_submitted(builder: &Builder, language: &Arc<Language>) -> Result<bool> {
    let failure = || {
        Error::judge("a program works when it is built plainly, but not as a submission is")
            .remedy(format!("set `accelerate = false` in [languages.{}]", language.id))
    };
    let build = builder.build(&Source::of_text(language, &language.canary))?;
    let program = build.program.ok_or_else(failure)?;
    let run = program
        .call(builder.limits())
        .capture_with_exclusive_retry(&builder.host().sandbox, &Content::empty())?;
    if run.outcome.end == End::SUCCESS {
        Ok(program.is_linked_statically())
    } else {
        Err(failure())
    }
}

/// Whether the language's `checks` flags, or a preset's tracebacks, give the line of a crash.
/// `None` for a language that has neither, or that does not work at all.
pub fn traces_crashes(builder: &Builder, language: &Arc<Language>) -> Option<Check> {
    if !language.is_preset {
        Source::of_text(language, "").with_checks()?;
    }
    builder.check_health(language).ok()?;
    Some(optional(&format!("{} checks", language.name), trace_crash(builder, language)))
}

fn trace_crash(builder: &Builder, language: &Arc<Language>) -> Result<String> {
    let is_own = |extension: &str| language.extensions.iter().any(|own| own == extension);
    let (_, text) = CRASHES.iter().find(|(extension, _)| is_own(extension)).ok_or_else(|| {
        Error::judge("not tried, as the judge has no crashing program in this language")
    })?;
    let run =
        |call: &Call| Ok(call.capture(&builder.host().sandbox.permit(), &Content::empty())?.stderr);
    let cannot = "a crash cannot be traced to its line";
    let limits = language.allowance.widen(LIMITS);
    match feedback::trace_crash(builder, &Source::of_text(language, text), limits, run) {
        Ok(Some(crash)) if crash.line == CRASH_LINE => {
            Ok("a crash can be traced to its line".into())
        }
        Ok(_) => {
            let id = &language.id;
            Err(Error::judge(format!("{cannot}: the checks ran, but named none"))
                .remedy(format!("see that `checks` in [languages.{id}] suits the compiler")))
        }
        Err(error) => Err(Error { message: format!("{cannot}. {}", error.message), ..error }),
    }
}
