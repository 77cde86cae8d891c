//! The shape of the code: each module uses only those in earlier layers, as `docs/architecture.md`
//! says; no siblings import each other; and no line is too long.

#[path = "layers/imports.rs"]
mod imports;

use std::fs;
use std::path::Path;

const LAYERS: [&str; 13] = [
    "support",
    "sandbox cache compare explain similarity",
    "toolchain",
    "problem",
    "judging",
    "feedback",
    "engine",
    "intake authoring formats exercise doctor",
    "course",
    "render",
    "site",
    "cli",
    "main",
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.split(' ').any(|known| known == module))
}

fn code_in(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| code_in(&entry.path())).collect(),
        Err(_) if path.extension().is_some_and(|end| end == "rs") => {
            fs::read_to_string(path).expect("a source")
        }
        Err(_) => String::new(),
    }
}

#[test]
fn no_module_uses_its_own_layer_or_a_later_one() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap().flatten()
    {
        let module = entry.path().file_stem().unwrap().to_str().unwrap().to_string();
        let own = layer(&module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for path in code_in(&entry.path()).split("crate::").skip(1) {
            let listed = path.strip_prefix('{').and_then(|list| list.split('}').next());
            let named = listed
                .unwrap_or_else(|| path.split(|c: char| !c.is_ascii_lowercase()).next().unwrap());
            for used in named.split(',').map(str::trim).filter(|used| *used != module) {
                assert!(layer(used).is_none_or(|other| other < own), "{module} uses {used}");
            }
        }
    }
}

/// The text of each `.rs` file below a folder of the repository, with its path from the root.
fn sources_in(folder: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut sources = Vec::new();
    for entry in fs::read_dir(root.join(folder)).expect("a folder") {
        let name = entry.expect("an entry").file_name();
        let path = format!("{folder}/{}", name.display());
        if root.join(&path).is_dir() {
            sources.extend(sources_in(&path));
        } else if path.ends_with(".rs") {
            let text = fs::read_to_string(root.join(&path)).expect("a source");
            sources.push((path, text));
        }
    }
    sources.sort();
    sources
}

#[test]
fn no_sibling_modules_import_each_other_in_a_circle() {
    let module_of = |path: &str| path["src/".len()..].trim_end_matches(".rs").replace('/', "::");
    let sources = sources_in("src").into_iter();
    let modules: Vec<_> = sources.map(|(path, code)| (module_of(&path), code)).collect();
    let circles = imports::circles(&modules);
    assert!(circles.is_empty(), "these modules import each other: {circles:#?}");
}

#[test]
fn a_circle_is_found_through_re_exports_and_children_but_not_through_a_parent() {
    let modules = [
        ("top", "pub use a::Item as Renamed;\nuse d::Child;\npub struct Own;"),
        ("top::a", "use super::{\n    Own,\n    b::{self, Other},\n};"),
        ("top::b", "use inner::Other;"),
        ("top::b::inner", "fn call() { crate::top::c::run() }"),
        ("top::c", "use super::{Renamed, d};"),
        ("top::d", "use super::Own;\n// use super::a;"),
    ];
    let modules = modules.map(|(path, code)| (path.to_string(), code.to_string()));
    assert_eq!(Vec::from_iter(imports::circles(&modules)), ["top::a, top::b, top::c"]);
}

#[test]
fn no_line_of_rust_is_over_100_columns() {
    let mut too_long = Vec::new();
    for (path, text) in ["src", "tests", "benches"].into_iter().flat_map(sources_in) {
        for (index, line) in text.lines().enumerate() {
            if line.chars().count() > 100 {
                too_long.push(format!("{path}:{}", index + 1));
            }
        }
    }
    assert!(too_long.is_empty(), "these lines are too long: {too_long:#?}");
}
