//! Finds import circles among sibling modules. It reads `use` declarations and paths that start
//! with `crate::` or `super::`, and follows re-exports to the module that defines each item. A call
//! of a method that a sibling defines names no module, and so is not seen.

use std::collections::{BTreeMap, BTreeSet};

use regex_lite::Regex;

/// The parts of a path from the crate's root: `["problem", "groups"]`.
type ItemPath = Vec<String>;

/// A path that a module mentions.
struct Import {
    path: ItemPath,
    /// The name that a `use` declaration gives it.
    name: Option<String>,
}

/// Takes each module's path, such as `problem::groups`, and its code. Returns the members of each
/// circle, joined by commas.
pub fn circles(sources: &[(String, String)]) -> BTreeSet<String> {
    let modules: BTreeMap<_, _> = sources
        .iter()
        .map(|(module, code)| (parts(module), imports_in(&parts(module), code)))
        .collect();
    let mut uses = BTreeMap::<ItemPath, BTreeSet<ItemPath>>::new();
    for (module, imports) in &modules {
        for import in imports {
            let target = defining_module(&import.path, &modules);
            // Where two paths first differ they name siblings. An ancestor's path never differs.
            if let Some(depth) = module.iter().zip(&target).position(|(a, b)| a != b) {
                uses.entry(module[..=depth].into()).or_default().insert(target[..=depth].into());
            }
        }
    }
    let mut circles = BTreeSet::new();
    for module in uses.keys() {
        let reached = reachable(module, &uses).into_iter();
        let circle = reached.filter(|other| reachable(other, &uses).contains(module));
        let members: Vec<_> = circle.map(|member| member.join("::")).collect();
        if !members.is_empty() {
            circles.insert(members.join(", "));
        }
    }
    circles
}

fn parts(path: &str) -> ItemPath {
    path.split("::").map(|part| part.trim().to_string()).collect()
}

fn imports_in(module: &[String], code: &str) -> Vec<Import> {
    let without_tests = code.split("#[cfg(test)]\nmod tests {").next().unwrap_or(code);
    let lines = without_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join("\n");
    let declaration = Regex::new(r"(?m)^ *(?:pub(?:\(\w+\))? )?use ([^;]+);").expect("a pattern");
    let inline_path = Regex::new(r"\b(?:crate|super)(?:::\w+)+").expect("a pattern");

    let mut imports = Vec::new();
    for leaf in declaration.captures_iter(&code).flat_map(|found| leaves(&found[1])) {
        let (written, alias) = match leaf.split_once(" as ") {
            Some((written, alias)) => (written, Some(alias.to_string())),
            None => (leaf.as_str(), None),
        };
        let path = absolute(module, written);
        imports.push(Import { name: alias.or(path.last().cloned()), path });
    }
    for found in inline_path.find_iter(&code) {
        imports.push(Import { path: absolute(module, found.as_str()), name: None });
    }
    imports
}

/// Expands `a::{b, c::{d, e}}` into `a::b`, `a::c::d` and `a::c::e`.
fn leaves(tree: &str) -> Vec<String> {
    let mut leaves = Vec::new();
    let mut open_prefixes = Vec::new();
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let text = piece.trim_end_matches(['{', '}', ',']).trim();
        if piece.ends_with('{') {
            open_prefixes.push(text);
        } else if !text.is_empty() {
            leaves.push(open_prefixes.concat() + text);
        }
        if piece.ends_with('}') {
            open_prefixes.pop();
        }
    }
    leaves
}

/// Another crate's item comes out as one inside `module`, where it links no siblings.
fn absolute(module: &[String], written: &str) -> ItemPath {
    let mut path = module.to_vec();
    for part in parts(written) {
        match part.as_str() {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            _ => path.push(part),
        }
    }
    path
}

fn defining_module(path: &[String], modules: &BTreeMap<ItemPath, Vec<Import>>) -> ItemPath {
    let depth = (1..=path.len()).take_while(|&depth| modules.contains_key(&path[..depth])).count();
    let (module, rest) = path.split_at(depth);
    if let Some(imports) = modules.get(module)
        && let Some(item) = rest.first()
        && let Some(import) = imports.iter().find(|import| import.name.as_ref() == Some(item))
        // An import such as `use toml::toml` must not be followed back to itself.
        && !import.path.starts_with(&path[..=depth])
    {
        return defining_module(&import.path, modules);
    }
    module.to_vec()
}

/// The modules that `start` uses, directly or through others.
fn reachable<'a>(
    start: &ItemPath,
    uses: &'a BTreeMap<ItemPath, BTreeSet<ItemPath>>,
) -> BTreeSet<&'a ItemPath> {
    let mut reached = BTreeSet::new();
    let mut waiting: Vec<_> = uses.get(start).into_iter().flatten().collect();
    while let Some(module) = waiting.pop() {
        if reached.insert(module) {
            waiting.extend(uses.get(module).into_iter().flatten());
        }
    }
    reached
}
