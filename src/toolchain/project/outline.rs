//! What a source's text shows without compiling it: whether it has a `main`, and what it imports.

use super::names::is_standard_header;
use crate::support::text::{Syntax, is_word_character, words};
use crate::toolchain::includes::{ANGLES, QUOTES, file_name, includes, is_conditional};

/// Words that bring in another file, in languages other than C, C++ and Rust.
const IMPORT_WORDS: [&str; 8] =
    ["import", "from", "require", "require_relative", "include", "load", "source", "use"];

pub struct Outline {
    pub has_main: bool,
    /// Whether its `main` is under an `#if`, as that of a module's own test is.
    pub is_main_conditional: bool,
    pub imports: Vec<Import>,
}

pub enum Import {
    /// A path from the importing file's folder. People get its folders and its case wrong.
    Path(String),
    /// The exact path of a Cargo project's library, if it has one.
    Library(String),
    /// A module's name, which is a file's without the extension.
    Module(String),
}

impl Import {
    pub fn name(&self) -> &str {
        match self {
            Self::Path(path) | Self::Library(path) => file_name(path),
            Self::Module(name) => name,
        }
    }

    /// The names of the folders that it may lead through.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let (Self::Path(text) | Self::Library(text) | Self::Module(text)) = self;
        text.split('/')
    }
}

impl Outline {
    pub fn of(text: &str, syntax: Syntax) -> Self {
        let code = syntax.code_only(text);
        let uncommented = syntax.without_comments(text);
        let main = find_main(&code, syntax);
        let imports = match syntax {
            Syntax::C => c_imports(text),
            Syntax::Rust => rust_imports(&code, &uncommented),
            Syntax::Python => script_imports(&code),
            _ => script_imports(&uncommented),
        };
        let is_c = syntax == Syntax::C;
        Self {
            has_main: main.is_some(),
            is_main_conditional: is_c && main.is_some_and(|at| is_conditional(&uncommented, at)),
            imports,
        }
    }
}

/// The offset of the definition of `main`; a declaration or a call is none.
fn find_main(code: &str, syntax: Syntax) -> Option<usize> {
    /// Bounds the search for the end of the parameters, which would otherwise be quadratic.
    const LONGEST_PARAMETERS: usize = 500;
    let is_definition = |&at: &usize| {
        let before = &code[..at];
        let after = code[at + "main".len()..].trim_start();
        if before.ends_with(is_word_character) || !after.starts_with('(') {
            return false;
        }
        if syntax == Syntax::Rust {
            return before.trim_end().ends_with("fn");
        }
        let close = after.bytes().take(LONGEST_PARAMETERS).position(|byte| byte == b')');
        let body = close.map_or("", |close| after[close + 1..].trim_start());
        let is_member = before.trim_end().ends_with(['.', ':', '>']);
        let is_declaration_or_call = body.starts_with([';', ',', ')']);
        !is_member && !is_declaration_or_call
    };
    code.match_indices("main").map(|(at, _)| at).find(is_definition)
}

fn c_imports(text: &str) -> Vec<Import> {
    // `<queue>` must not bring in `queue.cpp`, nor `<math.h>` a student's own `math.h`.
    let may_be_own = |path: &String| path.contains('.') && !is_standard_header(file_name(path));
    let in_angles = includes(text, ANGLES).into_iter().filter(may_be_own);
    let in_quotes = includes(text, QUOTES).into_iter().filter(|path| path.contains('.'));
    in_quotes.chain(in_angles).map(|path| Import::Path(path.replace('\\', "/"))).collect()
}

/// `mod name`, and the paths in `#[path = "..."]` and `include!("...")`.
fn rust_imports(code: &str, uncommented: &str) -> Vec<Import> {
    let words: Vec<_> = words(code).collect();
    let modules = words.windows(2).filter(|pair| pair[0] == "mod");
    let paths = uncommented.split('"').filter(|quoted| quoted.ends_with(".rs"));
    let modules = modules.map(|pair| Import::Module(pair[1].into()));
    modules.chain(paths.map(|path| Import::Path(path.into()))).collect()
}

/// Every word of a statement that imports something.
fn script_imports(code: &str) -> Vec<Import> {
    let mut imports = Vec::new();
    let mut is_continued = false;
    for line in code.lines() {
        if is_continued || words(line).any(|word| IMPORT_WORDS.contains(&word)) {
            let names = words(line).filter(|word| !IMPORT_WORDS.contains(word));
            imports.extend(names.map(|name| Import::Module(name.into())));
            is_continued = line.trim_end().ends_with(['(', ',', '\\']);
        }
    }
    imports
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_definition_of_main_counts() {
        for (syntax, text, has_main) in [
            (Syntax::C, "signed main () {}", true),
            (Syntax::C, "auto main() -> int {}", true),
            (Syntax::C, "main(c, v) char **v; {}", true),
            (Syntax::C, "int main(void);", false),
            (Syntax::C, "void Game::main() {} void domain() {}", false),
            (Syntax::C, "#if 0\nint main() {}\n#endif", false),
            (Syntax::Rust, "#[allow(unused)] fn main(){}", true),
            (Syntax::Rust, "/* /* */ fn main() {} */ fn run() { main() }", false),
            (Syntax::Java, "static void main(String[] a) throws Exception {}", true),
        ] {
            assert_eq!(Outline::of(text, syntax).has_main, has_main, "{text}");
        }
    }
}
