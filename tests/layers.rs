//! Each module uses only those in earlier layers, as `docs/architecture.md` says.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 12] = [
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
