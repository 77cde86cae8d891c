//! The shape of an input, with its bounds left out: what a program needs in order to read it.

use serde::Serialize;

use super::{Description, Field, Kind};

/// One field, as the starter templates see it.
#[derive(Default, Serialize)]
pub struct Outline {
    pub name: String,
    /// `integer`, `string`, `list` or `lines`.
    pub kind: &'static str,
    /// The length of a list or of lines, as arithmetic on earlier integers, if they fix it.
    pub count: Option<String>,
    /// Whether the field cannot be read word by word: it is a string that may be empty or hold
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

    /// `integers` holds the slots of the integers read so far, which the program has as variables.
    fn outline_of(
        &self,
        fields: &[Field],
        integers: &mut Vec<usize>,
        rename: &dyn Fn(&str) -> String,
    ) -> Vec<Outline> {
        let mut outlines = Vec::new();
        for field in fields {
            let variable = |slot| integers.contains(&slot).then(|| rename(&self.names[slot]));
            let mut outline = Outline {
                name: rename(&self.names[field.slot]),
                same_line: field.same_line,
                ..Outline::default()
            };
            match &field.kind {
                Kind::Integer { .. } => {
                    outline.kind = "integer";
                    integers.push(field.slot);
                }
                Kind::String { length, alphabet } => {
                    outline.kind = "string";
                    outline.by_line = alphabet.contains(b' ') || length.may_be_zero();
                }
                Kind::List { length, .. } => {
                    outline.kind = "list";
                    outline.count = length.exact_as_code(&variable);
                    outline.by_line = outline.count.is_none();
                }
                Kind::Lines { length, fields } => {
                    outline.kind = "lines";
                    outline.count = length.exact_as_code(&variable);
                    outline.fields = self.outline_of(fields, integers, rename);
                }
            }
            outlines.push(outline);
        }
        outlines
    }
}
