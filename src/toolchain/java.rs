//! Lets a Java program have a class of any name, in a file of any name and in any package.

use std::ops::Range;

use super::includes::file_name;
use crate::support::text::Syntax;

/// In a `run` command, the class that the program starts from.
pub const MAIN_CLASS: &str = "{class}";

const DECLARING: [&str; 4] = ["class", "interface", "enum", "record"];

/// What a file declares.
#[derive(Default)]
struct Declarations {
    /// With a dot at its end, unless it is empty.
    package: String,
    classes: Vec<Class>,
}

struct Class {
    /// A nested class is named as `Outer$Inner`.
    name: String,
    /// Where the `public` of a top-level class is.
    public: Option<Range<usize>>,
    main: Main,
}

/// The kind of `main` that a class has; a later one is likelier to be meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Main {
    None,
    Other,
    TakesStrings,
}

/// The full name of the class with the file's `main`. Of several, the public one is preferred, then
/// the one that is named after the file, then `Main`, and then the first.
pub fn main_class(path: &str, text: &str) -> String {
    let Declarations { package, classes } = Declarations::of(text);
    let stem = stem(path);
    let likelihood = |class: &&Class| {
        (class.main, class.public.is_some(), class.name == stem, class.name == "Main")
    };
    let starters = classes.iter().filter(|class| class.main != Main::None);
    // From Java 25 on, a `main` outside any class is in one that is named after the file.
    let name = starters.rev().max_by_key(likelihood).map_or(stem, |class| &class.name);
    // The name must not pass for an option or a file of options.
    let name = if name.starts_with(['-', '@']) { "Main" } else { name };
    format!("{package}{name}")
}

/// The text with spaces for the `public` of each class that is not named after the file, which
/// `javac` would refuse. Renaming the file instead would change its name in every message.
pub fn fit_to_file_name(path: &str, text: &str) -> String {
    let mut fitted = text.to_string();
    let classes = Declarations::of(text).classes.into_iter();
    for public in classes.filter(|class| class.name != stem(path)).filter_map(|class| class.public)
    {
        let spaces = " ".repeat(public.len());
        fitted.replace_range(public, &spaces);
    }
    fitted
}

fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

impl Declarations {
    fn of(text: &str) -> Self {
        /// Bounds the length of a name.
        const DEEPEST_NESTING: usize = 16;
        let code = Syntax::Java.code_only(text);
        let tokens = tokens(&code);
        let word = |index: usize| tokens.get(index).map_or("", |range| &code[range.clone()]);
        let mut found = Self::default();
        // For each open brace, the class whose body it opens, if that can be named from outside.
        let mut open: Vec<Option<usize>> = Vec::new();
        let (mut declared, mut public) = (None, None);
        for (index, range) in tokens.iter().enumerate() {
            let enclosing = open.last().copied().flatten();
            match word(index) {
                "{" => open.push(declared.take()),
                "}" => drop(open.pop()),
                "public" if open.is_empty() => public = Some(range.clone()),
                "package" if index == 0 => {
                    let parts = (1..tokens.len()).map(word).take_while(|&part| part != ";");
                    found.package = parts.chain(["."]).collect();
                }
                "void" if word(index + 1) == "main" && word(index + 2) == "(" => {
                    let mut parameters = (index + 3..index + 12).map(word);
                    let end = parameters.find(|part| ["String", ")"].contains(part));
                    let main = if end == Some("String") { Main::TakesStrings } else { Main::Other };
                    if let Some(class) = enclosing.map(|class| &mut found.classes[class]) {
                        class.main = class.main.max(main);
                    }
                }
                keyword
                    if DECLARING.contains(&keyword)
                        && word(index + 1).starts_with(is_in_name)
                        && word(index.wrapping_sub(1)) != "."
                        && (keyword != "record" || ["(", "<"].contains(&word(index + 2)))
                        && (open.is_empty() || enclosing.is_some())
                        && open.len() < DEEPEST_NESTING =>
                {
                    let outer = enclosing.map(|class| format!("{}$", found.classes[class].name));
                    let name = outer.unwrap_or_default() + word(index + 1);
                    declared = Some(found.classes.len());
                    // No file, and so no class, has a longer name.
                    let name = name.chars().take(256).collect();
                    found.classes.push(Class { name, public: public.take(), main: Main::None });
                }
                _ => {}
            }
        }
        found
    }
}

/// Where each word is, and each other character that is not a space.
fn tokens(code: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    let mut is_in_word = false;
    for (at, character) in code.char_indices() {
        let end = at + character.len_utf8();
        match tokens.last_mut() {
            Some(word) if is_in_word && is_in_name(character) => word.end = end,
            _ if character.is_whitespace() => {}
            _ => tokens.push(at..end),
        }
        is_in_word = is_in_name(character);
    }
    tokens
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || "_$".contains(character)
        || !(character.is_ascii() || character.is_whitespace())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_program_starts_from_the_class_that_has_main() {
        for (text, class) in [
            ("class Pair {} public final class Sum { MAIN }", "Sum"),
            ("/* package no; */ package hw . one;\nclass Sum { MAIN }", "hw.one.Sum"),
            ("public class Pair {} class Sum { class In {} MAIN }", "Sum"),
            ("class Test { MAIN } public class Sum { MAIN }", "Sum"),
            ("class First { MAIN } class Second { MAIN }", "First"),
            ("class First { MAIN } class Main { MAIN }", "Main"),
            ("class Out { static class In { MAIN } }", "Out$In"),
            ("public class A { void main(int n) {} } class B { MAIN }", "B"),
            ("class A { String s = \"} class B {\"; char c = '}'; int record; MAIN }", "A"),
            ("class A { boolean b = B.class instanceof Object; { } MAIN }", "A"),
            ("record R<T>(T t) { MAIN }", "R"),
            ("class ผลรวม { MAIN }", "ผลรวม"),
            ("class Pair {} void main() {}", "work"),
        ] {
            let text = text.replace("MAIN", "public static void main(final String... all) {}");
            assert_eq!(main_class("src/work.java", &text), class, "{text}");
        }
    }

    #[test]
    fn only_a_top_level_class_that_is_not_named_after_its_file_stops_being_public() {
        let text = "// ห้า public\n@A({1}) public class Sum { public class In {} }";
        assert_eq!(fit_to_file_name("a/Sum.java", text), text);
        let fitted = text.replace("public class Sum", "       class Sum");
        assert_eq!(fit_to_file_name("z-array.java", text), fitted);
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn any_text_keeps_its_length(
            text in r#"(public |class |package |void main\(|[{};.'"\\é\n]|/\*|A ){0,30}"#
        ) {
            main_class("a.java", &text);
            assert_eq!(fit_to_file_name("a.java", &text).len(), text.len());
        }
    }
}
