//! Writes a grader's functions out with empty bodies.

use super::Grader;
use super::functions::Function;
use crate::support::text::words;

/// The types that a Rust module knows without a `use`.
const PRELUDE: [&str; 5] = ["Vec", "String", "Option", "Result", "Box"];
/// The words of C's types whose zero is written `0`.
const NUMBERS: &str = "bool char short int long signed unsigned float double size_t";
/// These come first, so that the precompiled header for them fits.
const CPP_INCLUDES: &str =
    "#include <algorithm>\n#include <iostream>\n#include <string>\n#include <vector>\n";

impl Grader {
    /// `None` if no function could be made out.
    pub fn derived_starter(&self) -> Option<String> {
        let definition = |function: &Function| {
            let Function { comment, signature, .. } = function;
            let ending =
                self.last_statement(function).map(|statement| format!("    {statement}\n"));
            let ending = ending.unwrap_or_default();
            format!("\n{comment}{signature} {{\n    // Write this function.\n{ending}}}\n")
        };
        let definitions: String = self.functions().iter().map(definition).collect();
        (!definitions.is_empty()).then(|| self.opening() + &definitions)
    }

    fn opening(&self) -> String {
        if self.is_rust() {
            let mut names = self.functions().iter().flat_map(|function| words(&function.signature));
            let needs_grader =
                names.any(|name| name.starts_with(char::is_uppercase) && !PRELUDE.contains(&name));
            let import = if needs_grader { "\nuse super::*;\n" } else { "" };
            return format!("#![allow(unused)]\n{import}");
        }
        let usual = if self.is_cpp() { CPP_INCLUDES } else { "" };
        let needs = self.interface.needs.iter().map(|line| format!("{line}\n"));
        format!("\n{usual}{}", needs.filter(|line| !usual.contains(line)).collect::<String>())
    }

    /// What makes the function compile as it is.
    fn last_statement(&self, Function { result, .. }: &Function) -> Option<String> {
        let is_number = words(result).all(|word| NUMBERS.split(' ').any(|number| number == word));
        Some(match result.as_str() {
            _ if self.is_rust() => "todo!()".into(),
            "void" => return None,
            _ if is_number && !result.ends_with('&') || result.ends_with('*') => "return 0;".into(),
            _ if result.ends_with('&') => "throw \"not written yet\";".into(),
            _ if self.is_cpp() => "return {};".into(),
            _ => format!("return ({result}){{0}};"),
        })
    }

    fn is_cpp(&self) -> bool {
        self.name.ends_with(".cpp")
    }
}
