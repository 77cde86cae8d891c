//! Reads a compiler's assembly for the symbols that the program defines, and for those that the
//! student's code refers to. The `.file` and `.loc` directives say whose code each function is.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Component, Path, PathBuf};

use super::is_students;
use super::rust_symbol::RustSymbol;
use crate::toolchain::Source;

/// The directives that put an address into data, on the usual processors.
const ADDRESS_DIRECTIVES: [&str; 6] = [".quad", ".xword", ".dword", ".8byte", ".long", ".word"];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    /// A file and a line. `None` if it has none, as in a global's value.
    pub place: Option<(String, usize)>,
    /// Otherwise it takes an address, which LLVM may do a statement early.
    pub is_call: bool,
}

/// One translation unit.
#[derive(Default)]
pub struct Unit {
    pub references: BTreeMap<String, BTreeSet<Reference>>,
    /// Whether any code has a line of the source's files.
    pub has_lines: bool,
    /// By the source's files, and not by the library's headers.
    defined: HashSet<String>,
    global: HashSet<String>,
}

struct Reader<'a> {
    unit: Unit,
    source: &'a Source,
    /// The folder in which the compiler ran, as it may have written it.
    roots: &'a [PathBuf],
    /// The source's files, by their numbers.
    files: HashMap<&'a str, &'a str>,
    is_in_debug_section: bool,
    /// The function or the variable that is being read.
    symbol: &'a str,
    author: Author,
    /// The latest line of the student's in this function.
    place: Option<(String, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Author {
    /// No line has been given yet.
    Unknown,
    Student,
    /// rustc, which calls here a function that someone passed by name.
    Shim,
    Other,
}

impl Unit {
    pub fn read(assembly: &str, source: &Source, roots: &[PathBuf]) -> Self {
        let mut reader = Reader {
            unit: Self::default(),
            source,
            roots,
            files: HashMap::new(),
            is_in_debug_section: false,
            symbol: "",
            author: Author::Other,
            place: None,
        };
        assembly.lines().for_each(|line| reader.read_line(line.trim()));
        reader.unit
    }

    pub fn defines(&self, symbol: &str) -> bool {
        self.defined.contains(symbol)
    }

    pub fn exports(&self, symbol: &str) -> bool {
        self.defines(symbol) && self.global.contains(symbol)
    }
}

impl<'a> Reader<'a> {
    fn read_line(&mut self, line: &'a str) {
        let (first, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let rest = rest.trim_start();
        match first {
            ".file" => self.name_file(rest),
            ".loc" => self.locate(rest),
            ".section" => self.is_in_debug_section = rest.contains("debug_"),
            ".text" | ".data" | ".bss" => self.is_in_debug_section = false,
            _ if self.is_in_debug_section || first.starts_with(['#', '/', ';']) => {}
            ".globl" | ".global" | ".weak" => {
                self.unit.global.extend(symbols(rest).take(1).map(Into::into));
            }
            ".comm" | ".lcomm" | ".set" => symbols(rest).take(1).for_each(|it| self.declare(it)),
            _ if ADDRESS_DIRECTIVES.contains(&first) => self.refer(rest, None, false),
            _ if first.starts_with('.') => {}
            _ if first.ends_with(':') => self.start(first.trim_matches([':', '"'])),
            _ if self.place.is_some() || matches!(self.author, Author::Student | Author::Shim) => {
                self.refer(rest, self.place.clone(), first.starts_with("call") || first == "bl");
            }
            _ => {}
        }
    }

    fn start(&mut self, label: &'a str) {
        // Mach-O's local labels have no dot.
        if !(cfg!(target_os = "macos") && label.starts_with(['L', 'l'])) {
            (self.symbol, self.author, self.place) = (label, Author::Unknown, None);
            self.declare(label);
        }
    }

    /// The library's headers define only mangled symbols, so any other is the program's own.
    fn declare(&mut self, symbol: &str) {
        if !["_Z", "__Z", "_R", "__R"].iter().any(|start| symbol.starts_with(start)) {
            self.unit.defined.insert(symbol.into());
        }
    }

    /// Takes `3 "name"` or `3 "folder" "name"`.
    fn name_file(&mut self, operands: &'a str) {
        let Some((number, quoted)) = operands.split_once([' ', '\t']) else { return };
        let path: PathBuf = strings(quoted).iter().take(2).collect();
        let inside = self.roots.iter().find_map(|root| path.strip_prefix(root).ok());
        let name = normalised(inside.unwrap_or(&path));
        if let Some((name, _)) = self.source.files().get_key_value(&*name.to_string_lossy()) {
            self.files.insert(number, name);
        }
    }

    /// Takes a file's number and a line. A function's first line says whose it is.
    fn locate(&mut self, operands: &str) {
        let mut numbers = operands.split_whitespace();
        let file = numbers.next().and_then(|number| self.files.get(number)).copied();
        let line = numbers.next().and_then(|line| line.parse().ok()).filter(|line| *line > 0);
        let students = file.filter(|file| is_students(file));
        self.unit.has_lines |= file.is_some();
        if self.author == Author::Unknown {
            if file.is_some() {
                self.unit.defined.insert(self.symbol.into());
            }
            let is_shim = || RustSymbol::read(self.symbol).is_some_and(|it| it.is_call_shim());
            self.author = match students {
                Some(_) => Author::Student,
                None if file.is_none() && is_shim() => Author::Shim,
                None => Author::Other,
            };
        }
        match (students, line) {
            (Some(file), Some(line)) => self.place = Some((file.into(), line)),
            (None, _) if self.author != Author::Student => self.place = None,
            _ => {}
        }
    }

    fn refer(&mut self, operands: &str, place: Option<(String, usize)>, is_call: bool) {
        for symbol in symbols(operands) {
            let reference = Reference { place: place.clone(), is_call };
            self.unit.references.entry(symbol.into()).or_default().insert(reference);
        }
    }
}

/// The words of some operands that could be symbols.
fn symbols(operands: &str) -> impl Iterator<Item = &str> {
    let code = operands.split("# ").next().unwrap_or_default();
    let words = code.split(|c: char| !c.is_alphanumeric() && !"_.$%".contains(c));
    let words = words.map(|word| word.trim_start_matches('$'));
    words.filter(|word| word.starts_with(|first: char| first.is_alphabetic() || first == '_'))
}

/// The quoted strings in a directive, which writes bytes beyond ASCII in octal.
fn strings(operands: &str) -> Vec<String> {
    let mut all = Vec::new();
    let mut bytes = operands.bytes().peekable();
    while bytes.any(|byte| byte == b'"') {
        let mut string = Vec::new();
        while let Some(byte) = bytes.next().filter(|byte| *byte != b'"') {
            if byte != b'\\' {
                string.push(byte);
                continue;
            }
            let digits = std::iter::from_fn(|| bytes.next_if(u8::is_ascii_digit)).take(3);
            let octal = digits.map(|digit| digit - b'0').reduce(|high, low| high << 3 | low);
            string.extend(octal.or_else(|| bytes.next()));
        }
        all.push(String::from_utf8_lossy(&string).into_owned());
    }
    all
}

/// Without `.` and `..`.
fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        if part != Component::ParentDir || !plain.pop() {
            plain.push(part);
        }
    }
    plain
}
