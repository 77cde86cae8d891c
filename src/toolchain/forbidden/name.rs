//! The name of a library's function or type, as an author writes it, and the symbols it covers.

use std::fmt;

use super::itanium;
use super::rust_symbol::RustSymbol;
use crate::toolchain::installed::Family;

/// Namespaces that the C++ libraries put into symbols, and that no program writes.
const INLINE_NAMESPACES: [&str; 8] =
    ["__cxx11", "__cxx1998", "__debug", "_V2", "__cust", "_Cpo", "__1", "__cpo"];

/// What glibc's headers put before the names of some functions.
const GLIBC_PREFIXES: [&str; 4] = ["__isoc99_", "__isoc23_", "__xpg_", "__posix_"];

/// Identifiers joined by `::`, such as `strstr`, `std::string::find` or `str::find`.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct LibraryName(String);

pub enum Symbol<'a> {
    C(&'a str),
    /// The namespaces, the classes and the function, as [`cpp_path`] gives them.
    Cpp(Vec<&'a str>),
    Rust(RustSymbol),
}

impl LibraryName {
    pub fn new(written: &str) -> Option<Self> {
        let is_identifier = |part: &str| {
            part.starts_with(|first: char| !first.is_ascii_digit())
                && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        written.split("::").all(is_identifier).then(|| Self(written.into()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// What comes before the last `::`, if there is one, and the last identifier.
    pub(super) fn split(&self) -> (Option<&str>, &str) {
        self.0.rsplit_once("::").map_or((None, &self.0), |(owner, last)| (Some(owner), last))
    }

    /// A function's name covers all its overloads, and a type's name all its members.
    pub(super) fn covers(&self, symbol: &Symbol) -> bool {
        let (owner, last) = self.split();
        match symbol {
            Symbol::C(function) => matches!(owner, None | Some("std")) && last == *function,
            Symbol::Cpp(path) => {
                let own = cpp_path(self.0.split("::"));
                !own.is_empty() && path.starts_with(&own)
            }
            Symbol::Rust(symbol) => {
                symbol.is_named(owner.and_then(|owner| owner.rsplit("::").next()), last)
            }
        }
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl<'a> Symbol<'a> {
    pub fn read(symbol: &'a str, family: Family) -> Self {
        // Mach-O puts an underscore before every symbol.
        let symbol = &symbol[usize::from(cfg!(target_os = "macos") && symbol.starts_with('_'))..];
        let mangled = match family {
            Family::Rustc => RustSymbol::read(symbol).map(Self::Rust),
            _ => itanium::library_path(symbol).map(|path| Self::Cpp(cpp_path(path))),
        };
        mangled.unwrap_or_else(|| Self::C(c_function(symbol)))
    }
}

/// The function that a program called, where glibc gave it another symbol.
pub fn c_function(symbol: &str) -> &str {
    let renamed = GLIBC_PREFIXES.iter().find_map(|prefix| symbol.strip_prefix(prefix));
    let fortified = || symbol.strip_prefix("__")?.strip_suffix("_chk");
    renamed.or_else(fortified).unwrap_or(symbol)
}

/// One spelling for an identifier and for the library's name behind it: `string` is `basic_string`,
/// and the object `ranges::search` is a `__search_fn`.
pub fn stem(identifier: &str) -> &str {
    let bare = identifier.trim_start_matches('_');
    let bare = bare.strip_prefix("basic_").unwrap_or(bare);
    bare.strip_suffix("_fn").unwrap_or(bare)
}

/// One spelling for a path as it is written and as it is mangled.
fn cpp_path<'a>(parts: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let is_written = |part: &&str| *part != "std" && !INLINE_NAMESPACES.contains(part);
    let mut path: Vec<_> = parts.into_iter().filter(is_written).map(stem).collect();
    // `std::views` is an alias.
    if path.starts_with(&["ranges", "views"]) {
        path.remove(0);
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(family: Family, symbol: &str, covering: &[&str], others: &[&str]) {
        let covers = |name| LibraryName::new(name).unwrap().covers(&Symbol::read(symbol, family));
        covering.iter().for_each(|name| assert!(covers(name), "{name}"));
        others.iter().for_each(|name| assert!(!covers(name), "{name}"));
    }

    #[test]
    fn a_name_covers_the_c_and_cpp_symbols_that_it_stands_for() {
        let check = |symbol, covering, others| check(Family::Gcc, symbol, covering, others);
        check("strstr", &["strstr", "std::strstr"], &["str", "std::string::strstr"]);
        check("__isoc99_sscanf", &["sscanf"], &["scanf"]);
        check("_exit", &["_exit"], &["exit"]);
        let find = "_ZNKSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE4findEPKcm";
        let others = ["std::find", "std::string::rfind", "std::string_view::find", "std"];
        check(find, &["std::string::find", "std::basic_string::find", "std::string"], &others);
        check("_ZNKSs4findEPKcm", &["std::string::find"], &["std::find"]);
        check("_ZSt6searchIPcS0_ET_S1_S1_T0_S2_", &["std::search"], &["std::ranges::search"]);
        check("_ZNSt6ranges6searchE", &["std::ranges::search"], &["std::search"]);
        check("_ZNSt6ranges5views5splitE", &["std::views::split"], &["std::split"]);
        check("_ZN5regexC1Ev", &[], &["std::regex", "regex"]);
        // The templates' arguments are a lambda, an array's length and a value of an enum.
        check("_ZNSt3setIiZ4mainEUliiE0_SaIiEE4findERKi", &["std::set::find"], &["std::find"]);
        check("_ZNSt5arrayIA12_iLm10EE4fillERKS0_", &["std::array::fill"], &["std::fill"]);
        check("_ZNSt3mapI1AIL4Enum1EEiE2atERKS2_", &["std::map::at"], &["std::map::find"]);
    }

    #[test]
    fn a_name_covers_the_rust_symbols_that_it_stands_for() {
        let check = |symbol, covering, others| check(Family::Rustc, symbol, covering, others);
        let find = "_ZN4core3str21_$LT$impl$u20$str$GT$4find17hf64d2a3f24309bf6E";
        check(find, &["str::find"], &["Iterator::find", "str::rfind", "str", "find"]);
        check("memmem", &["memmem"], &["str::memmem"]);
    }

    #[test]
    fn only_identifiers_make_a_name() {
        for written in ["", "strstr()", "std::", "::find", "s.find", "std:find", "2d", "a b"] {
            assert_eq!(LibraryName::new(written), None, "{written}");
        }
    }
}
