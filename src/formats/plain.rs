//! Pairs the files of a plain folder of tests, however they are spelt.

use std::collections::BTreeMap;

use super::import::Draft;
use crate::formats::base;
use crate::support::error::{Error, Result};

const INPUT: usize = 0;
const ANSWER: usize = 1;
/// What the name of an input or an answer, or of its folder, starts with.
const WORDS: [&[&str]; 2] = [
    &["inputs", "input", "in"],
    &["outputs", "output", "answers", "answer", "expected", "out", "ans"],
];
const EXTENSIONS: [&[&str]; 2] = [&["in"], &["out", "ans", "sol", "a", "ok"]];

pub fn convert(draft: &mut Draft) -> Result<()> {
    let package = draft.package;
    let mut tests: BTreeMap<String, [Option<&str>; 2]> = BTreeMap::new();
    for path in package.files_under("") {
        let answered =
            || EXTENSIONS[ANSWER].iter().any(|end| package.has(&format!("{path}.{end}")));
        let is_bare_input = || base(path).bytes().all(|byte| byte.is_ascii_digit()) || answered();
        let Some((name, role)) =
            role_of(path).or_else(|| is_bare_input().then(|| (path.into(), INPUT)))
        else {
            continue;
        };
        if let Some(twin) = tests.entry(name).or_default()[role].replace(path)
            && package.bytes(twin)? != package.bytes(path)?
        {
            return Err(package
                .error(path, format!("this and {twin} are the same part of one test, and differ"))
                .remedy("remove one of them"));
        }
    }
    if tests.is_empty() {
        return Err(Error::input(format!("{} holds no problem.yaml and no tests", package.shown))
            .remedy(
                "name the tests like 1.in and 1.out, input1.txt and output1.txt, or 01 and 01.a",
            ));
    }
    let mut pairs = Vec::new();
    for (name, files) in tests {
        match files {
            [Some(input), Some(answer)] => pairs.push((name, input, Some(answer))),
            [Some(alone), None] | [None, Some(alone)] => {
                let lacking = if files[INPUT].is_some() { "answer" } else { "input" };
                return Err(package
                    .error(alone, format!("this has no {lacking} to go with it"))
                    .remedy(format!("add the {lacking}, or remove this file")));
            }
            [None, None] => {}
        }
    }
    draft.store(pairs.into_iter())?;
    if package.has("statement.md") {
        package.copy("statement.md", &draft.folder.join("statement.md"))?;
    }
    draft.notes.push("These are bare tests: they share 100 points, and are compared word by word, with case. problem.toml can say otherwise.".into());
    Ok(())
}

/// The test that a file is part of, and which part: by its extension, else the start
/// of its name, else its folder.
fn role_of(path: &str) -> Option<(String, usize)> {
    let role_in = |lists: [&[&str]; 2], word: &str| {
        lists.iter().position(|list| list.contains(&word.to_lowercase().as_str()))
    };
    let mut folders: Vec<_> = path.split('/').collect();
    let file = folders.pop()?;
    let by_folder = folders.iter().rev().find_map(|folder| role_in(WORDS, folder));
    folders.retain(|folder| role_in(WORDS, folder).is_none());

    let file = file
        .rsplit_once('.')
        .filter(|(_, end)| end.eq_ignore_ascii_case("txt"))
        .map_or(file, |(stem, _)| stem);
    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    let by_extension = role_in(EXTENSIONS, extension);
    let stem = if by_extension.is_some() { stem } else { file };
    let (word, rest) =
        stem.split_at(stem.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(stem.len()));
    let rest = rest.trim_start_matches(['.', '-', '_', ' ']);
    // `input.py` is no test, and `in-order.in` and `out-of-order.in` are two.
    let is_plain = extension.bytes().all(|byte| byte.is_ascii_digit());
    let is_label =
        is_plain || (by_extension.is_some() && rest.bytes().all(|byte| byte.is_ascii_digit()));
    let by_word =
        role_in(WORDS, word).filter(|role| is_label && by_extension.is_none_or(|own| own == *role));

    let role = by_extension.or(by_word).or(by_folder.filter(|_| is_plain))?;
    folders
        .extend(Some(if by_word.is_some() { rest } else { stem }).filter(|name| !name.is_empty()));
    Some((if folders.is_empty() { "test".into() } else { folders.join("/") }, role))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_pair_up() {
        for (input, answer, name) in [
            ("1.in", "1.SOL", "1"),
            ("a.b.in.txt", "a.b.out.txt", "a.b"),
            ("input1.txt", "Output1.txt", "1"),
            ("input_big.txt", "output_big.txt", "big"),
            ("input.3", "output.3", "3"),
            ("input/input00.txt", "output/output00.txt", "00"),
            ("in/7.txt", "out/7.txt", "7"),
            ("big/input.txt", "big/expected.txt", "big"),
            ("in-order.in", "in-order.ans", "in-order"),
        ] {
            assert_eq!(role_of(input), Some((name.into(), INPUT)), "{input}");
            assert_eq!(role_of(answer), Some((name.into(), ANSWER)), "{answer}");
        }
        for other in ["input.py", "index.txt", "README", "out/main.cpp"] {
            assert_eq!(role_of(other), None, "{other}");
        }
    }
}
