//! Reads which function a Rust symbol is, and what it belongs to.

const LIBRARY_CRATES: [&str; 3] = ["std", "core", "alloc"];

#[derive(Debug, PartialEq)]
pub struct RustSymbol {
    /// The library's type and trait whose method it is, or else the library's modules that hold it.
    owners: Vec<String>,
    function: String,
    is_method: bool,
}

impl RustSymbol {
    pub fn read(symbol: &str) -> Option<Self> {
        Self::of_path(&format!("{:#}", rustc_demangle::try_demangle(symbol).ok()?))
    }

    /// Takes `<Type as Trait>::method`, `module::<impl Trait for Type>::method` or a plain path.
    fn of_path(path: &str) -> Option<Self> {
        let Some(inside) = path.strip_prefix('<').or_else(|| Some(path.split_once("<impl ")?.1))
        else {
            let plain = without_generics(path).0;
            let mut parts: Vec<_> = plain.split("::").filter(|part| !part.is_empty()).collect();
            let function = parts.pop()?.into();
            let is_library = parts.first().is_some_and(|first| LIBRARY_CRATES.contains(first));
            let is_method = parts.last().is_some_and(|owner| is_type(owner));
            let owners = if is_method { &parts[parts.len() - 1..] } else { &parts };
            let owners = owners.iter().filter(|_| is_library).map(ToString::to_string).collect();
            return Some(Self { owners, function, is_method });
        };
        let (owners, rest) = without_generics(inside);
        let owners = owners.split(" as ").flat_map(|part| part.split(" for "));
        Some(Self {
            owners: owners.filter_map(library_type).collect(),
            function: rest.split("::").nth(1)?.into(),
            is_method: true,
        })
    }

    /// Whether it is `owner::last`, or a method of the type `last`. The modules above do not count,
    /// since the library offers most things under other paths than their own.
    pub fn is_named(&self, owner: Option<&str>, last: &str) -> bool {
        let is_owner = |name: &str| self.owners.iter().any(|owner| owner == name);
        match owner {
            _ if is_type(last) => is_owner(last),
            Some(owner) => self.function == last && is_owner(owner),
            None => self.function == last && !self.is_method && !self.owners.is_empty(),
        }
    }

    /// Whether rustc wrote it to call a function that was passed by name, as in `map(str::trim)`.
    pub fn is_call_shim(&self) -> bool {
        matches!(&self.function[..], "call" | "call_mut" | "call_once")
            && self.owners.iter().any(|owner| matches!(&owner[..], "Fn" | "FnMut" | "FnOnce"))
    }
}

pub fn is_type(identifier: &str) -> bool {
    identifier.starts_with(char::is_uppercase)
}

/// Drops all that is in angle brackets. It stops at a `>` that closes nothing, and also returns
/// what follows that.
fn without_generics(text: &str) -> (String, &str) {
    let mut kept = String::new();
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        match character {
            '<' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' if depth == 0 => return (kept, &text[at + 1..]),
            '>' => depth -= 1,
            _ if depth == 0 => kept.push(character),
            _ => {}
        }
    }
    (kept, "")
}

/// The last identifier of a type or a trait, unless it is the program's own.
fn library_type(written: &str) -> Option<String> {
    let written = written.trim_start_matches('&').trim_start_matches("mut ");
    if written.starts_with('[') {
        return Some("slice".into());
    }
    let is_library = written.split_once("::").is_none_or(|(top, _)| LIBRARY_CRATES.contains(&top));
    written.rsplit("::").next().filter(|_| is_library).map(Into::into)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_goes_by_its_type_or_its_trait_and_a_function_by_its_module() {
        let is_named = |path, owner, last| RustSymbol::of_path(path).unwrap().is_named(owner, last);
        assert!(is_named("<str>::find::<fn(char) -> bool>", Some("str"), "find"));
        assert!(is_named("<[alloc::vec::Vec<u8>]>::sort", Some("slice"), "sort"));
        assert!(is_named("core::mem::swap::<main::Node>", Some("mem"), "swap"));
        assert!(is_named("alloc::vec::Vec<T,A>::push", Some("Vec"), "push"));
        let of_chars = "<core::str::iter::Chars as core::iter::traits::iterator::Iterator>::find";
        assert!(is_named(of_chars, Some("Iterator"), "find") && is_named(of_chars, None, "Chars"));
        assert!(!is_named(of_chars, Some("str"), "find"));
        assert!(!is_named("<main::HashMap as core::clone::Clone>::clone_from", None, "HashMap"));
    }
}
