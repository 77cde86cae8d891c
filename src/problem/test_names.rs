//! The everyday names of test files, such as `1.in` and `1.out`, or `input1.txt` and `output1.txt`.

/// Which of a test's two files a file is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Input,
    Answer,
}

/// The spellings that give a file its role, in lower case.
struct Spellings {
    input: &'static [&'static str],
    answer: &'static [&'static str],
}

/// The words that start a file's name, or that name its folder.
const WORDS: Spellings = Spellings {
    input: &["inputs", "input", "in"],
    answer: &["outputs", "output", "answers", "answer", "expected", "out", "ans"],
};
const EXTENSIONS: Spellings =
    Spellings { input: &["in"], answer: &["out", "ans", "sol", "a", "ok"] };

/// The name of the test that a file belongs to, and its role there. `path` has `/` between its
/// parts, and `exists` tells whether there is a file at another such path.
pub fn test_and_role(path: &str, exists: impl Fn(&str) -> bool) -> Option<(String, Role)> {
    role_of(path).or_else(|| is_unmarked_input(path, exists).then(|| (path.into(), Role::Input)))
}

/// Whether a folder's name says that it holds inputs, or answers.
pub fn is_role_folder(name: &str) -> bool {
    WORDS.role(name).is_some()
}

/// Whether a file is an input although its name does not say so: the name is a number, such as
/// `01`, or there is an answer beside it, such as `big.a` for `big`.
fn is_unmarked_input(path: &str, exists: impl Fn(&str) -> bool) -> bool {
    path.rsplit('/').next().is_some_and(has_only_digits)
        || EXTENSIONS.answer.iter().any(|extension| exists(&format!("{path}.{extension}")))
}

/// The role comes from the file's extension, or else from the start of its name, or else from its
/// folder.
fn role_of(path: &str) -> Option<(String, Role)> {
    let mut parts: Vec<_> = path.split('/').collect();
    let file = without_txt(parts.pop()?);
    let by_folder = parts.iter().rev().find_map(|folder| WORDS.role(folder));
    parts.retain(|folder| WORDS.role(folder).is_none());

    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    let by_extension = EXTENSIONS.role(extension);
    let stem = if by_extension.is_some() { stem } else { file };

    let word_end = stem.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(stem.len());
    let (word, after_word) = stem.split_at(word_end);
    let after_word = after_word.trim_start_matches(['.', '-', '_', ' ']);
    // An extension that is not a number shows what else the file is: `input.py` is no test.
    let has_no_type = has_only_digits(extension);
    // `input1.in` is test 1, but in `in-order.in` the first word is part of the test's name.
    let word_counts = has_no_type || (by_extension.is_some() && has_only_digits(after_word));
    let agrees = |role: &Role| by_extension.is_none_or(|other| other == *role);
    let by_word = WORDS.role(word).filter(|role| word_counts && agrees(role));

    let role = by_extension.or(by_word).or(by_folder.filter(|_| has_no_type))?;
    let own_name = if by_word.is_some() { after_word } else { stem };
    if !own_name.is_empty() {
        parts.push(own_name);
    }
    Some((if parts.is_empty() { "test".into() } else { parts.join("/") }, role))
}

impl Spellings {
    fn role(&self, written: &str) -> Option<Role> {
        let written = written.to_lowercase();
        if self.input.contains(&written.as_str()) {
            Some(Role::Input)
        } else {
            self.answer.contains(&written.as_str()).then_some(Role::Answer)
        }
    }
}

fn without_txt(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, extension)) if extension.eq_ignore_ascii_case("txt") => stem,
        _ => name,
    }
}

/// This also holds for empty text.
fn has_only_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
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
            assert_eq!(role_of(input), Some((name.into(), Role::Input)), "{input}");
            assert_eq!(role_of(answer), Some((name.into(), Role::Answer)), "{answer}");
        }
        for other in ["input.py", "index.txt", "README", "out/main.cpp"] {
            assert_eq!(role_of(other), None, "{other}");
        }
    }
}
