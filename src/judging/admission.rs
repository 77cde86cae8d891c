//! Refuses a source that breaks the problem's restrictions, as a compiler would refuse it.

use super::suite::Suite;
use crate::support::error::Result;
use crate::support::text::{self, Syntax};
use crate::toolchain::{Build, ForbiddenUse, Language, Source};

const MOST_USES_SHOWN: usize = 10;
const LONGEST_LINE_SHOWN: usize = 160;

/// Why the source's language is not allowed, if it is not. This needs no compiler.
pub fn refuse_language(suite: &Suite, source: &Source) -> Option<String> {
    let allowed = &suite.restrictions.languages;
    let list = allowed.in_words().filter(|_| !allowed.allows(&source.language))?;
    Some(format!(
        "This is {}, which is not allowed here. Write it in {list}.\n",
        source.language.name
    ))
}

/// Why a mark rests on a guess, if the problem forbids calls and this language's cannot be seen.
pub fn unchecked_calls(suite: &Suite, source: &Source) -> Option<String> {
    let Language { id, name, .. } = source.language.as_ref();
    let restrictions = &suite.restrictions;
    let is_unchecked = !matches!(source.language.syntax(), Syntax::C | Syntax::Rust)
        && restrictions.list_for(&source.language).is_none()
        && restrictions.lists_in_force().next().is_some();
    is_unchecked.then(|| {
        format!(
            "The problem forbids some library calls, and a program in {name} cannot be checked \
             for them. An instructor can allow it every call with `{id} = []` under `[forbid]`."
        )
    })
}

/// A source that is refused has no program.
pub fn build(suite: &Suite, source: &Source) -> Result<Build> {
    if let Some(message) = refuse_language(suite, source) {
        return Ok(Build { program: None, message });
    }
    let names = suite.restrictions.forbidden_in(&source.language);
    let (build, uses) = suite.builder.build_and_find(source, names)?;
    if uses.is_empty() {
        return Ok(build);
    }
    let shown = uses.iter().take(MOST_USES_SHOWN);
    Ok(Build { program: None, message: shown.map(|one| as_error(one, source)).collect() })
}

/// In the form of a compiler's error, so that an editor can go to the line.
fn as_error(ForbiddenUse { file, line, name }: &ForbiddenUse, source: &Source) -> String {
    let code = source.files().get(file).and_then(|text| text.lines().nth(line - 1));
    let code = text::shorten(&text::visible(code.unwrap_or_default()), 1, LONGEST_LINE_SHOWN);
    format!(
        "{}:{line}: error: this problem forbids `{name}`\n{line:>5} | {}\n      \
         = Write that part yourself. The statement lists all that is forbidden.\n",
        text::one_line(file),
        code.trim_end()
    )
}
