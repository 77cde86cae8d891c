//! Finds the functions that a grader leaves to the student: those that it declares and does not
//! define. Only plain functions at the top level are found, and no members or templates.

use std::collections::BTreeMap;

use super::items::{Item, items};
use crate::support::text::{Syntax, words};
use crate::toolchain::includes::{ANGLES, QUOTES, includes};

/// A declaration with one of these before its name is not of a function for another file to define.
const NOT_EXTERNAL: [&str; 6] = ["typedef", "using", "template", "static", "inline", "constexpr"];
const BASIC_TYPES: [&str; 9] =
    ["void", "bool", "char", "short", "int", "long", "unsigned", "float", "double"];

#[derive(Debug, Default, Hash)]
pub struct Interface {
    pub functions: Vec<Function>,
    /// The lines of C or C++ that the signatures need: includes, and `using`.
    pub needs: Vec<String>,
    /// The prototypes that are in the grader's own source, and so in no header.
    pub prototypes: Vec<String>,
}

#[derive(Debug, Hash)]
pub struct Function {
    pub name: String,
    /// How its definition starts, on one line.
    pub signature: String,
    /// In C and C++, the type that it returns.
    pub result: String,
    /// What the author wrote above it.
    pub comment: String,
    /// Whether the grader's source uses it.
    pub is_required: bool,
}

impl Interface {
    pub fn of_c(grader: &str, headers: &BTreeMap<String, String>, is_cpp: bool) -> Self {
        let grader = &as_compiled(grader, is_cpp);
        let used = included_headers(grader, headers).into_iter();
        let used: Vec<_> = used.map(|name| (name, as_compiled(&headers[name], is_cpp))).collect();
        let texts = used.iter().map(|(name, text)| (Some(*name), text)).chain([(None, grader)]);
        let files: Vec<_> =
            texts.map(|(name, text)| (name, text, items(text, Syntax::C))).collect();
        let all_items = || files.iter().flat_map(|(_, _, all)| all);
        let code = Syntax::C.code_only(grader);

        let mut interface = Self::default();
        for (header, text, all) in &files {
            for item in all.iter().filter(|item| !item.has_body) {
                let Some(mut function) = Function::declared_by(item, text) else { continue };
                let is_known = |known: &Function| known.signature == function.signature;
                if (is_cpp && is_variable(item, text, header.is_some()))
                    || all_items().any(|item| item.defines(&function.name))
                    || interface.functions.iter().any(is_known)
                {
                    continue;
                }
                let mentions = words(&code).filter(|word| *word == function.name).count();
                function.is_required = mentions > usize::from(header.is_none());
                match header {
                    Some(name) => interface.need(format!("#include \"{name}\"")),
                    None => interface.add_prototype(item, text, all),
                }
                interface.functions.push(function);
            }
        }
        interface
    }

    /// A Rust grader declares each function as `const F: fn(a: u8) -> u8 = solution::f;`. If it
    /// declares none, the public functions of the author's starter stand in.
    pub fn of_rust(grader: &str, starter: Option<&str>) -> Self {
        let declared = items(grader, Syntax::Rust);
        let mut functions: Vec<_> =
            declared.iter().filter_map(|item| Function::of_constant(item, grader)).collect();
        if let Some(starter) = starter.filter(|_| functions.is_empty()) {
            let code = Syntax::Rust.code_only(grader);
            let called = |item: &Item| {
                let (_, name, rest) = item.around_name().filter(|parts| parts.0.contains("pub"))?;
                words(&code).any(|word| word == name).then(|| Function::in_rust(name, rest))
            };
            functions.extend(items(starter, Syntax::Rust).iter().filter_map(called));
        }
        Self { functions, ..Self::default() }
    }

    /// A prototype in the grader's source needs what that includes and uses above it.
    fn add_prototype(&mut self, prototype: &Item, grader: &str, all: &[Item]) {
        let above = grader.get(..prototype.start).unwrap_or_default();
        for delimiters @ [open, close] in [ANGLES, QUOTES] {
            for name in includes(above, delimiters) {
                self.need(format!("#include {open}{name}{close}"));
            }
        }
        for item in all.iter().filter(|item| item.start < prototype.start && !item.has_body) {
            let is_alias = matches!(words(&item.heading).next(), Some("using" | "typedef"));
            if is_alias {
                self.need(format!("{};", on_one_line(&item.heading)));
            }
        }
        let written = prototype.start..prototype.start + prototype.heading.len();
        self.prototypes.extend(grader.get(written).map(|written| format!("{written};")));
    }

    fn need(&mut self, line: String) {
        if !self.needs.contains(&line) {
            self.needs.push(line);
        }
    }
}

impl Function {
    fn declared_by(item: &Item, text: &str) -> Option<Self> {
        let (before, name, after) = item.around_name()?;
        if before.is_empty() || words(before).any(|word| NOT_EXTERNAL.contains(&word)) {
            return None;
        }
        let before = before.strip_prefix("extern ").unwrap_or(before).trim_start();
        let (parameters, rest) = parameters(after)?;
        // A definition may not repeat a default value.
        let parameters: Vec<_> =
            parameters.iter().map(|one| one.split('=').next().unwrap_or(one).trim()).collect();
        Some(Self {
            name: name.into(),
            signature: on_one_line(&format!("{before}{name}({}){rest}", parameters.join(", "))),
            result: on_one_line(rest.split_once("->").map_or(before, |(_, result)| result)),
            comment: item.comment(text),
            is_required: true,
        })
    }

    fn of_constant(item: &Item, text: &str) -> Option<Self> {
        let (declared, value) = item.heading.rsplit_once('=')?;
        let name = value.trim().strip_prefix("solution::")?;
        let (_, kind) = declared.split_once("const ")?.1.split_once(':')?;
        let (parameters, rest) = parameters(kind.trim_start().strip_prefix("fn")?)?;
        let named = |one: &&str| {
            if one.replace("::", "").contains(':') { one.to_string() } else { format!("_: {one}") }
        };
        let parameters: Vec<_> = parameters.iter().map(named).collect();
        let rest = format!("({}){rest}", parameters.join(", "));
        Some(Self { comment: item.comment(text), ..Self::in_rust(name, &rest) })
    }

    /// `rest` is all that follows the name.
    fn in_rust(name: &str, rest: &str) -> Self {
        Self {
            name: name.into(),
            signature: on_one_line(&format!("pub fn {name}{rest}")),
            result: String::new(),
            comment: String::new(),
            is_required: true,
        }
    }
}

/// The headers that a source includes, directly or not, in the order in which they are found.
fn included_headers<'a>(text: &str, headers: &'a BTreeMap<String, String>) -> Vec<&'a String> {
    let named_in = |text: &str| [QUOTES, ANGLES].map(|marks| includes(text, marks)).concat();
    let mut found = Vec::new();
    let mut waiting = std::collections::VecDeque::from(named_in(text));
    while let Some(wanted) = waiting.pop_front() {
        if let Some((name, text)) = headers.get_key_value(&wanted)
            && !found.contains(&name)
        {
            found.push(name);
            waiting.extend(named_in(text));
        }
    }
    found
}

/// The text with empty lines for the branch of each `#ifdef __cplusplus` that is not compiled.
fn as_compiled(text: &str, is_cpp: bool) -> String {
    // For each open `#if`, whether its present branch is compiled, if `__cplusplus` decides that.
    let mut open: Vec<Option<bool>> = Vec::new();
    let keep = |line| {
        let directive = str::trim_start(line).strip_prefix('#').map_or("", str::trim_start);
        if directive.starts_with("if") {
            let is_negated = directive.starts_with("ifndef") || directive.contains('!');
            open.push(directive.contains("__cplusplus").then_some(is_cpp != is_negated));
        } else if directive.starts_with("endif") {
            open.pop();
        } else if directive.starts_with("else")
            && let Some(Some(is_compiled)) = open.last_mut()
        {
            *is_compiled = !*is_compiled;
        } else if open.contains(&Some(false)) {
            return "\n";
        }
        line
    };
    text.split_inclusive('\n').map(keep).collect()
}

/// In C++, `vector<int> table(N);` looks like a prototype. Outside a header, a prototype is known
/// by a first parameter that has both a type and a name, or a basic type.
fn is_variable(item: &Item, text: &str, is_in_header: bool) -> bool {
    let Some((_, _, after)) = item.around_name() else { return true };
    let end = item.start + item.heading.len();
    let written = text.get(end - after.len()..end).and_then(parameters);
    let Some(first) = written.and_then(|(all, _)| all.first().copied()) else { return false };
    let is_constant = |word: &str| !word.chars().any(char::is_lowercase) && word != "FILE";
    let declared = first.split('=').next().unwrap_or(first);
    let is_parameter = match words(declared).collect::<Vec<_>>()[..] {
        _ if !first.starts_with(char::is_alphabetic) => false,
        _ if is_in_header => true,
        [only] => BASIC_TYPES.contains(&only),
        [kind, _, ..] => !is_constant(kind) && !declared.contains(['+', '-', '.', '/']),
        [] => false,
    };
    !is_parameter
}

/// Splits `(a, b) rest` into its parameters and the rest.
fn parameters(text: &str) -> Option<(Vec<&str>, &str)> {
    let inside = text.trim_start().strip_prefix('(')?;
    let (mut all, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, character) in inside.char_indices() {
        match character {
            ',' | ')' if depth == 0 => {
                all.extend(Some(inside[start..at].trim()).filter(|one| !one.is_empty()));
                start = at + 1;
                if character == ')' {
                    return Some((all, &inside[start..]));
                }
            }
            '>' if inside[..at].ends_with('-') => {}
            '(' | '<' | '[' | '{' => depth += 1,
            ')' | '>' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

fn on_one_line(code: &str) -> String {
    code.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn signatures(interface: &Interface) -> Vec<&str> {
        interface.functions.iter().map(|function| function.signature.as_str()).collect()
    }

    #[test]
    fn the_students_functions_are_those_that_the_grader_declares_and_does_not_define() {
        let header = "#ifdef __cplusplus\nint a(std::map<int, int> m, int k = 1);\n#else\n\
            // Adds.\nextern char *a(int x,\n int y);\n#endif\n\
            typedef int (*f)(int);\nint ask(int);";
        let headers =
            [("a.h".into(), header.into()), ("unused.h".into(), "int u();".into())].into();
        let grader = "#include \"a.h\"\nint ask(int x) {}\nint main() { a(); }";
        let c = Interface::of_c(grader, &headers, false);
        assert_eq!(signatures(&c), ["char *a(int x, int y)"]);
        assert_eq!(c.functions[0].comment, "// Adds.\n");
        assert_eq!(c.needs, ["#include \"a.h\""]);
        let cpp = Interface::of_c(grader, &headers, true);
        assert_eq!(signatures(&cpp), ["int a(std::map<int, int> m, int k)"]);
    }

    #[test]
    fn a_grader_with_no_header_has_prototypes_among_its_variables() {
        let grader = "#include <vector>\nusing namespace std;\nvector<int> v(N), w;\n\
            string s(\"a b\"); vector<int> t(N * M); long f(vector<int> &v); static int g(int);";
        let interface = Interface::of_c(grader, &BTreeMap::new(), true);
        assert_eq!(interface.needs, ["#include <vector>", "using namespace std;"]);
        assert_eq!(interface.prototypes, ["long f(vector<int> &v);"]);
    }

    #[test]
    fn rusts_signatures_come_from_the_graders_constants_or_else_from_the_starter() {
        let grader = "mod solution;\nconst F: fn(a: &[u8], u8) -> u8 =\n solution::f;";
        assert_eq!(
            signatures(&Interface::of_rust(grader, None)),
            ["pub fn f(a: &[u8], _: u8) -> u8"]
        );
        let starter = "pub fn g<T>(a: T) {} fn helper() {}";
        let interface = Interface::of_rust("fn main() { solution::g(1) }", Some(starter));
        assert_eq!(signatures(&interface), ["pub fn g<T>(a: T)"]);
    }
}
