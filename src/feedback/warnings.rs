//! Picks out the few of a compiler's warnings that point at real bugs.

use regex_lite::Regex;

use super::diagnosis::{CompilerMessage, Warning};
use crate::judging::crash::{SourceLine, code_only};
use crate::support::text;
use crate::toolchain::{Severity, Source, diagnostics, first_error};

const MOST_WARNINGS: usize = 3;

/// The warnings that are shown, the gravest first: a pattern for the words of GCC, clang or rustc,
/// and advice that holds wherever the warning is given.
const KINDS: [(&str, &str); 25] = [
    (
        r"(expects argument of|specifies) type '[^']*\*'.* has type '[^'*]*'.*\[-Wformat",
        "This format needs an address. `scanf` takes `&x` for a number or a character, \
         and `%s` is for an array of `char`.",
    ),
    (
        r"\[-Wformat(=|-insufficient-args|-extra-args|-invalid-specifier)?\]",
        "The format must fit the arguments: `%d` for `int`, `%lld` for `long long`, \
         `%lf` for `double`, `%c` for `char`.",
    ),
    (
        r"\[-W(maybe-|sometimes-)?uninitialized\]",
        "A local variable does not start at 0: it holds anything until it is given a value.",
    ),
    (
        r"(reaches end of|no return statement|not return a value|should return a|with no value)",
        "A function with a result needs a `return` with a value on every path that is taken.",
    ),
    (
        r"assignment used as truth value|assignment as a condition",
        "`=` assigns and `==` compares. In `a = b != c`, the comparison comes first.",
    ),
    (r"comparison (with|against a) string literal", "This compares addresses, and not the text."),
    (r"\[-Warray-compare\]", "This compares addresses, and not the elements."),
    (r"\[-W(array-bounds|stringop-overflow|aggressive-loop-optimizations|fortify-source)", ""),
    (r"\[-Wformat-overflow", ""),
    (r"\[-W(return-local-addr|return-stack-address|dangling|use-after-free|free-nonheap)", ""),
    (
        r"\[-Wsizeof-(array-argument|pointer-memaccess|pointer-div)\]",
        "`sizeof` of a pointer is not the size of what it points at.",
    ),
    (
        r"\[-Wmemset-(elt-size|transposed-args)\]",
        "`memset` takes an address, a byte and a size in bytes.",
    ),
    (
        r"unsigned expression (in )?'?(>=|<) 0|useless due to type limits",
        "An unsigned value is never negative, and no value passes the limits of its type.",
    ),
    (r"\[-W(overflow|integer-overflow|constant-conversion|shift-count-\w+|shift-overflow=?)\]", ""),
    (
        r"like 'X<=Y<=Z'|with boolean expression is always|chained comparison",
        "`a < b < c` compares `c` with the truth of `a < b`. For a range, write `a < b && b < c`.",
    ),
    (
        r"around comparison in operand of '[&|^]'|[&|^] has lower precedence than",
        "A comparison binds more tightly than `&`, `|` and `^`: `x & 1 == 0` is `x & (1 == 0)`.",
    ),
    (r"\[-W(logical-not-parentheses|tautological-(overlap-)?compare|self-assign)\]", ""),
    (r"always (true|false) due to limited range|\[-Wtautological-constant-out-of-range", ""),
    (
        r"empty body in an '(if|else)'|(statement|loop) has empty body",
        "A `;` straight after the condition is the whole body.",
    ),
    (
        r"\[-Wmisleading-indentation\]",
        "Without braces, the body is only the next statement, even if that is a lone `;`.",
    ),
    (
        r"statement (with|has) no effect|comparison result unused|expression result unused",
        "The result is thrown away.",
    ),
    (
        r"^unused (comparison|return value|\w+ operation|`[A-Z]\w*`).* must be used",
        "The result is thrown away.",
    ),
    (r"\[-W(sequence-point|unsequenced|div-by-zero|division-by-zero|multichar)\]", ""),
    (r"between pointer and integer|\[-W(int-conversion|string-plus-int)\]", ""),
    (r"\[-Winfinite-recursion\]|cannot return without recursing", ""),
];

/// The warnings worth showing among those in a compiler's message, at most one for a line.
pub fn pick(message: &str, source: &Source) -> Vec<Warning> {
    let mut all = diagnostics(message);
    all.retain(|one| one.severity == Severity::Warning && one.own_place().is_some());
    let mut picked: Vec<Warning> = Vec::new();
    for (pattern, advice) in KINDS.iter().filter(|_| !all.is_empty()) {
        let Ok(pattern) = Regex::new(pattern) else { continue };
        for one in all.iter().filter(|one| pattern.is_match(one.words)) {
            let Some(found) = located(one.own_place(), one.words, source) else { continue };
            let CompilerMessage { file, line, code, message } = found;
            let is_told = |told: &Warning| told.file == file && told.line == line;
            if !is_harmless(one.words, &code) && !picked.iter().any(is_told) {
                let function = function_ending_at(source, &file, line).filter(|_| code == "}");
                let place = function.map(|name| format!("This is the end of `{name}`. "));
                let advice = (place.unwrap_or_default() + advice).trim_end().into();
                picked.push(Warning { file, line, code, message, advice });
            }
            if picked.len() == MOST_WARNINGS {
                return picked;
            }
        }
    }
    picked
}

/// The first error of a failed build, with the student's line that causes it.
pub fn own_first_error(message: &str, source: &Source) -> Option<CompilerMessage> {
    let error = first_error(message)?;
    located(error.place, error.words, source)
}

fn located(place: Option<(&str, usize)>, words: &str, source: &Source) -> Option<CompilerMessage> {
    let (file, line) = place?;
    let code = SourceLine { file, number: Some(line).filter(|&line| line > 0)? }.code(source)?;
    let words = words.rsplit_once(" [-W").map_or(words, |(words, _flag)| words);
    let message = text::shorten(&text::visible(words), 1, 200).trim_end().into();
    Some(CompilerMessage { file: file.into(), line, code, message })
}

/// The name of the C or C++ function whose closing brace is the last one up to this line.
fn function_ending_at(source: &Source, file: &str, line: usize) -> Option<String> {
    let code = code_only(source, file);
    let code = code.lines().take(line).collect::<Vec<_>>().join(" ");
    let mut depth = 0;
    let (opening, _) = code.rmatch_indices(['{', '}']).find(|&(_, brace)| {
        depth += if brace == "}" { 1 } else { -1 };
        depth == 0
    })?;
    let heading = Regex::new(r"[\w>][\s*&]+(\w+)\s*\([^()]*\)\s*(const\s*)?$").ok()?;
    let start = code[..opening].rfind([';', '{', '}']).unwrap_or(0);
    let name = heading.captures(&code[start..opening])?.get(1)?.as_str();
    (!["if", "for", "while", "switch"].contains(&name)).then(|| name.into())
}

/// Whether a warning of a kind that is shown is about something that works as it is meant to.
fn is_harmless(words: &str, code: &str) -> bool {
    // An error from reading or printing is the least likely cause of a failure.
    if words.starts_with("unused `Result`") {
        return true;
    }
    // A loop such as `while (word = strtok(NULL, " "))` means to assign.
    if words.contains("assignment") {
        let idiom = Regex::new(r"(while\s*\(|;)\s*\w+\s*=\s*\w+\([^()]*\)\s*[);]");
        let is_loop = code.starts_with("while") || code.starts_with("for");
        return is_loop && idiom.is_ok_and(|idiom| idiom.is_match(code));
    }
    let Some((wanted, given)) = words.split_once(" has type ") else { return false };
    let (_, wanted) = wanted.rsplit_once(" type ").unwrap_or_default();
    let is_64_bits = |name: &str| name.contains("long") && !name.contains("double");
    let is_pointer = |name: &str| name.contains('*');
    let is_size = ["size_t", "size_type"].iter().any(|name| given.contains(name))
        || ["strlen", "size()", "length()", "sizeof"].iter().any(|call| code.contains(call));
    let wants_string = wanted.contains("char *") || wanted.contains("char*");
    (wants_string && given.contains("char (*)["))
        || (is_64_bits(wanted) && is_64_bits(given) && is_pointer(wanted) == is_pointer(given))
        || (wanted.starts_with("'int'") && is_size && is_64_bits(given) && !is_pointer(given))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_pattern_is_valid() {
        for (pattern, _) in super::KINDS {
            assert!(super::Regex::new(pattern).is_ok() && !pattern.contains('\n'), "{pattern}");
        }
    }
}
