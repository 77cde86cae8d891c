//! Reads the tables that a static link prints, to find a program that defines a name which the C
//! library uses, such as its own `strlen`. Linked statically, the library would call the
//! student's version.

use std::path::Path;

use crate::support::content::Content;
use crate::toolchain::build_folder::TEMPORARY;
use crate::toolchain::elf;

/// What comes between the map, if there is one, and the table of `--cref`.
const CROSS_REFERENCES: &str = "Cross Reference Table";

/// Whether the library would use one of the program's own names. `printed` is what the linker
/// printed as it wrote `binary`.
pub fn replaces_library(printed: &Content, binary: &Path) -> bool {
    let Ok(printed) = printed.to_vec() else { return true };
    let printed = String::from_utf8_lossy(&printed);
    let (map, cross_references) = printed.split_once(CROSS_REFERENCES).unwrap_or(("", &printed));
    let own_folder = format!("/{TEMPORARY}/");
    // Only libraries and start-up files have paths outside the build's temporary folder.
    let names_own_file = |line: &str| line.contains(&own_folder);
    if library_uses_own_symbol(cross_references, names_own_file) {
        return true;
    }
    // glibc declares many of the names that it uses as hidden. That hides the program's symbol of
    // the same name too, and lld leaves a hidden symbol out of its cross references.
    let own_symbols = own_symbols_in_map(map, names_own_file);
    !own_symbols.is_empty() && elf::hides_any(binary, &own_symbols).unwrap_or(true)
}

/// The table gives each symbol with the file that defines it, and then, indented, the files that
/// use it.
fn library_uses_own_symbol(table: &str, names_own_file: impl Fn(&str) -> bool) -> bool {
    let mut is_own_symbol = false;
    for line in table.lines() {
        match line.split_once(' ') {
            Some(("", _)) if is_own_symbol && !names_own_file(line) => return true,
            Some(("", _)) | None => {}
            Some((symbol, _)) => is_own_symbol = is_c_name(symbol) && names_own_file(line),
        }
    }
    false
}

/// lld's map gives each input section as `file:(section)`, and then the symbols in it. Every line
/// starts with four numbers.
fn own_symbols_in_map(map: &str, names_own_file: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut symbols = Vec::new();
    let mut is_own_section = false;
    for line in map.lines() {
        if line.ends_with(')') {
            is_own_section = names_own_file(line);
        } else if is_own_section {
            symbols.extend(line.split_whitespace().nth(4).filter(|symbol| is_c_name(symbol)));
        }
    }
    symbols
}

/// C++ names and the compiler's own are shared in the same way by a dynamic link.
fn is_c_name(symbol: &str) -> bool {
    symbol != "main" && !symbol.starts_with('_') && !symbol.contains('.')
}
