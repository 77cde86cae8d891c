//! The shape of an input, with its bounds left out: what a program needs in order to read it.

use serde::Serialize;

use super::{Description, Field, Kind};

#[derive(Serialize)]
pub struct Outline {
    pub name: String,
    /// `integer`, `string`, `list` or `lines`.
    pub kind: &'static str,
    /// The length of a list or of lines, as arithmetic on earlier integers, if they fix it.
    pub count: Option<String>,
    /// It cannot be read word by word: a string that may be empty or hold
    /// spaces, or a list of unknown length.
    pub by_line: bool,
    pub same_line: bool,
    pub fields: Vec<Outline>,
}

impl Description {
    /// `rename` gives the variable for a field's name.
    pub fn outline(&self, rename: &dyn Fn(&str) -> String) -> Vec<Outline> {
        self.outline_of(&self.fields, &mut Vec::new(), rename)
    }

    fn outline_of(
        &self,
        fields: &[Field],
        integers: &mut Vec<usize>,
        rename: &dyn Fn(&str) -> String,
    ) -> Vec<Outline> {
        let mut outlines = Vec::new();
        for field in fields {
            let variable = |slot| integers.contains(&slot).then(|| rename(&self.names[slot]));
            let (kind, count, by_line) = match &field.kind {
                Kind::Integer { .. } => ("integer", None, false),
                Kind::String { length, alphabet } => {
                    ("string", None, alphabet.contains(b' ') || length.may_be_zero())
                }
                Kind::List { length, .. } => {
                    ("list", length.exact(&variable), length.exact(&variable).is_none())
                }
                Kind::Lines { length, .. } => ("lines", length.exact(&variable), false),
            };
            integers.extend((kind == "integer").then_some(field.slot));
            let fields = match &field.kind {
                Kind::Lines { fields, .. } => self.outline_of(fields, integers, rename),
                _ => Vec::new(),
            };
            outlines.push(Outline {
                name: rename(&self.names[field.slot]),
                kind,
                count,
                by_line,
                same_line: field.same_line,
                fields,
            });
        }
        outlines
    }
}
