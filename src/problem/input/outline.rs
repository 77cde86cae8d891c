//! The shape of an input, with its bounds left out: what a program needs in order to read it.

use serde::Serialize;

use super::graph::GraphRules;
use super::grid::{Cells, GridRules};
use super::{Bounds, Description, Field, Kind, Numbers};

/// One field, as the starter templates see it. To them a graph or a grid is lines, and a
/// permutation is a list.
#[derive(Default, Serialize)]
pub struct Outline {
    pub name: String,
    /// `number`, `string`, `list`, `lines` or `cases`.
    pub kind: &'static str,
    /// Whether the number, or each item of the list, has decimals.
    pub is_real: bool,
    /// The number of items, lines or cases, as arithmetic on earlier integers, if they fix it.
    pub count: Option<String>,
    /// Whether the field cannot be read word by word: it is a string that may be empty or hold
    /// spaces, or a list of unknown length.
    pub by_line: bool,
    pub same_line: bool,
    /// How many fields its line has, and how many of them come before it.
    pub on_its_line: usize,
    pub position: usize,
    pub fields: Vec<Outline>,
}

impl Description {
    /// `rename` gives the variable for a field's name.
    pub fn outline(&self, rename: &dyn Fn(&str) -> String) -> Vec<Outline> {
        let names = self.names.iter().map(|name| rename(name)).collect();
        Outliner { names, kinds: self.kinds(), rename }.fields(&self.fields)
    }
}

/// The names and the kinds are by slot.
struct Outliner<'a> {
    names: Vec<String>,
    kinds: Vec<&'a Kind>,
    rename: &'a dyn Fn(&str) -> String,
}

impl Outliner<'_> {
    fn fields(&self, fields: &[Field]) -> Vec<Outline> {
        let named = |field: &Field| Outline {
            name: self.names[field.slot].clone(),
            same_line: field.same_line,
            ..self.kind(&field.kind)
        };
        placed_on_lines(fields.iter().map(named).collect())
    }

    fn kind(&self, kind: &Kind) -> Outline {
        let repeated = |name, fields| Outline {
            kind: name,
            count: self.code(kind.measure()),
            fields,
            ..Outline::default()
        };
        match kind {
            Kind::Number(numbers) => number(numbers),
            Kind::String { length, alphabet } => {
                string(alphabet.contains(b' ') || length.may_be_zero())
            }
            Kind::List { length, items, .. } => self.list(length, items),
            Kind::Permutation { length, .. } => self.list(length, &Numbers::any_integer()),
            Kind::Block(block) if block.is_cases => repeated("cases", self.fields(&block.fields)),
            Kind::Block(block) => repeated("lines", self.fields(&block.fields)),
            Kind::Graph(rules) => repeated("lines", self.edge(rules)),
            Kind::Grid(rules) => repeated("lines", vec![self.row(rules)]),
        }
    }

    fn list(&self, length: &Bounds, items: &Numbers) -> Outline {
        let count = self.code(length);
        Outline { kind: "list", by_line: count.is_none(), count, ..number(items) }
    }

    fn edge(&self, rules: &GraphRules) -> Vec<Outline> {
        let end = Numbers::any_integer();
        let parts = [("from", &end), ("to", &end)].into_iter();
        let parts = parts.chain(rules.weight.iter().map(|weight| ("weight", weight)));
        let part = |(name, numbers)| Outline {
            name: self.unused(name),
            same_line: name != "from",
            ..number(numbers)
        };
        placed_on_lines(parts.map(part).collect())
    }

    fn row(&self, rules: &GridRules) -> Outline {
        let cells = match &rules.cells {
            Cells::Letters(alphabet) => string(alphabet.contains(b' ')),
            Cells::Numbers(numbers) => self.list(&rules.columns, numbers),
        };
        Outline { name: self.unused("cells"), on_its_line: 1, ..cells }
    }

    /// The program has each integer as a variable, but not the length of any other field.
    fn code(&self, length: &Bounds) -> Option<String> {
        let is_integer = |slot: usize| matches!(self.kinds[slot], Kind::Number(_));
        length.exact_as_code(&|slot| is_integer(slot).then(|| self.names[slot].clone()))
    }

    /// A name like this one that no field has.
    fn unused(&self, name: &str) -> String {
        let mut name = (self.rename)(name);
        while self.names.contains(&name) {
            name.push('_');
        }
        name
    }
}

fn placed_on_lines(mut fields: Vec<Outline>) -> Vec<Outline> {
    for line in fields.chunk_by_mut(|_, next| next.same_line) {
        let count = line.len();
        for (position, field) in line.iter_mut().enumerate() {
            (field.on_its_line, field.position) = (count, position);
        }
    }
    fields
}

fn number(numbers: &Numbers) -> Outline {
    Outline { kind: "number", is_real: numbers.decimals > 0, ..Outline::default() }
}

fn string(by_line: bool) -> Outline {
    Outline { kind: "string", by_line, ..Outline::default() }
}
