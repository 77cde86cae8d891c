//! The program that a student starts from: the author's own, or one made from a template that reads
//! the input as `[[input]]` describes it. That of a function exercise is made from its grader.

use serde_json::json;

use super::input::Outline;
use super::{LARGEST_TEXT, Problem};
use crate::support::error::Result;
use crate::support::template::Templates;
use crate::support::text;
use crate::toolchain::Language;

const TEMPLATES: [(&str, &str); 5] = [
    ("c", include_str!("starters/c.jinja")),
    ("cpp", include_str!("starters/cpp.jinja")),
    ("rust", include_str!("starters/rust.jinja")),
    ("python", include_str!("starters/python.jinja")),
    ("java", include_str!("starters/java.jinja")),
];

/// Keywords of C, C++ and Rust, and names that their templates use.
const RESERVED_NAMES: &str = "and as async auto await bool box break case catch char class const \
    continue crate default delete do double dyn else enum errno explicit extern false float fn \
    for friend goto if impl in inline int let linux long loop match mod move mut namespace new \
    not operator or override priv private pub public ref register return self short signed \
    sizeof static stdin stdout struct super switch template this throw trait true try type \
    typedef union unix unsafe unsigned use using virtual void volatile where while xor yield \
    all_lines at case_index free getchar item malloc main parts printf realloc row scanf";
const RESERVED_IN_PYTHON: &str = "False None True and as assert async await break class continue \
    def del elif else except finally for from global if import in is lambda nonlocal not or pass \
    raise return try while with yield \
    all_lines any deque float int item len main parts print range read_line sys";
const RESERVED_IN_JAVA: &str = "abstract assert boolean break byte case catch char class const \
    continue default do double else enum extends false final finally float for goto if implements \
    import instanceof int interface long native new null package private protected public return \
    short static strictfp super switch synchronized this throw throws transient true try void \
    volatile while yield \
    Double Long allLines args in out parts row";

/// `None` for a language that is not allowed, or that has neither a template nor the author's own
/// starter.
pub fn starter(problem: &Problem, language: &Language) -> Result<Option<String>> {
    make(problem, language, true)
}

/// The same without the command that shows the statement, for a page that has it already.
pub fn starter_for_page(problem: &Problem, language: &Language) -> Result<Option<String>> {
    make(problem, language, false)
}

fn make(problem: &Problem, language: &Language, in_terminal: bool) -> Result<Option<String>> {
    let grader = problem.graders.as_ref().map(|graders| graders.of(language));
    if matches!(grader, Some(None)) || !problem.restrictions.languages.allows(language) {
        return Ok(None);
    }
    let own = problem.folder.join(format!("starter.{}", language.extensions[0]));
    if own.exists() {
        return Ok(Some(text::decode(&own.read(LARGEST_TEXT)?)));
    }
    let title = text::one_line(&problem.title).replace('\\', "/");
    if let Some(grader) = grader.flatten() {
        let command = format!(". Read the statement with: judge show {}", problem.id);
        let command = if in_terminal { command.as_str() } else { "" };
        let rule = "Write no `main`: the grader reads the input, calls your code and prints.";
        let with_heading = |code| format!("// {title}{command}\n// {rule}\n{code}");
        return Ok(grader.derived_starter().map(with_heading));
    }
    let Some(&(name, template)) = TEMPLATES.iter().find(|(id, _)| *id == language.id) else {
        return Ok(None);
    };
    let variable_name = |field: &str| variable_name(field, language);
    let fields = match &problem.input {
        // An interactive solution is not given the test, so it has no fields to read.
        Some(description) if problem.interactor.is_none() => description.outline(&variable_name),
        _ => Vec::new(),
    };
    let values = json!({
        "title": title,
        "id": problem.id,
        "in_terminal": in_terminal,
        "interactive": problem.interactor.is_some(),
        "input_file": problem.io.input,
        "output_file": problem.io.output,
        // With a field that is read by line, the program has to keep track of line ends.
        "careful": any_field(&fields, &|field| field.by_line),
        "has_real_list": any_field(&fields, &|field| field.kind == "list" && field.is_real),
        "has_integer_list": any_field(&fields, &|field| field.kind == "list" && !field.is_real),
        "has_shared_line": any_field(&fields, &|field| field.on_its_line > 1),
        "ends_in_cases": fields.last().is_some_and(|field| field.kind == "cases"),
        "fields": fields,
    });
    Templates::new(&[(name, template)])?.fill(name, values).map(Some)
}

fn variable_name(field: &str, language: &Language) -> String {
    let names = match language.id.as_str() {
        "python" => RESERVED_IN_PYTHON,
        "java" => RESERVED_IN_JAVA,
        _ => RESERVED_NAMES,
    };
    let is_reserved = names.split(' ').any(|reserved| reserved == field);
    if is_reserved { format!("{field}_") } else { field.into() }
}

/// Whether any field, or any nested one, is of this sort.
fn any_field(fields: &[Outline], is_such: &dyn Fn(&Outline) -> bool) -> bool {
    fields.iter().any(|field| is_such(field) || any_field(&field.fields, is_such))
}
