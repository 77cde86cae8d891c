//! Reads the `[[input]]` tables of `problem.toml` into a [`Description`].

use std::collections::BTreeMap;

use toml::{Spanned, Value};

use super::{FieldTable, FieldType};
use crate::problem::input::bound::{Bound, Bounds, Scope};
use crate::problem::input::graph::GraphRules;
use crate::problem::input::grid::{Cells, GridRules};
use crate::problem::input::number::MOST_DECIMALS;
use crate::problem::input::sequence::{Order, Sorted, first_repeat};
use crate::problem::input::{Block, Description, Field, Kind, Numbers, Total};
use crate::support::document::Document;
use crate::support::error::{Error, Result};

impl Description {
    /// `None` when there are no tables.
    pub fn new(tables: &[Spanned<FieldTable>], document: &Document) -> Result<Option<Self>> {
        let mut reader = TableReader { document, names: Vec::new(), integers: Vec::new() };
        let fields = reader.fields(tables, &mut Scope::new(), None)?;
        Ok((!fields.is_empty()).then_some(Self { fields, names: reader.names }))
    }
}

struct TableReader<'a> {
    document: &'a Document,
    /// The names of the fields read so far, by slot.
    names: Vec<String>,
    /// The slots of the integers among them.
    integers: Vec<usize>,
}

impl<'a> TableReader<'a> {
    /// Adds each field to `scope`. `parent` is the type of the block that holds them.
    fn fields(
        &mut self,
        tables: &'a [Spanned<FieldTable>],
        scope: &mut Scope<'a>,
        parent: Option<FieldType>,
    ) -> Result<Vec<Field>> {
        let mut fields: Vec<Field> = Vec::new();
        for spanned in tables {
            let table = spanned.get_ref();
            let place = self.document.place(spanned.span());
            // An error from within a block has its own place already.
            let at_table = |error: Error| match error.place {
                Some(_) => error,
                None => error.at(place.clone()),
            };
            let joins_line = parent == Some(FieldType::Lines) || table.asks_for_same_line();
            table.check(&self.names, joins_line, fields.last()).map_err(at_table)?;
            let slot = self.names.len();
            self.names.push(table.name.clone());
            let kind = self.kind(table, scope, parent).map_err(at_table)?;
            if table.field_type == FieldType::Integer {
                self.integers.push(slot);
            }
            let field = Field { slot, same_line: joins_line && !fields.is_empty(), kind };
            scope.push((&table.name, field.slot_for_bounds()));
            fields.push(field);
        }
        Ok(fields)
    }

    fn kind(
        &mut self,
        table: &'a FieldTable,
        scope: &Scope<'a>,
        parent: Option<FieldType>,
    ) -> Result<Kind> {
        let length = || Bounds::parse(table.required(&table.length, "length")?, scope);
        let numbers = || table.numbers(table.required(&table.range, "range")?, scope);
        Ok(match table.field_type {
            FieldType::Integer => Kind::Number(numbers()?),
            FieldType::Real => {
                table.required(&table.decimals, "decimals")?;
                Kind::Number(numbers()?)
            }
            FieldType::String => {
                let alphabet = *table.required(&table.alphabet, "alphabet")?;
                Kind::String { length: length()?, alphabet }
            }
            FieldType::List => {
                let sorted = table.sorted.and_then(Sorted::direction);
                let order = Order { distinct: table.distinct == Some(true), sorted };
                Kind::List { length: length()?, items: numbers()?, order }
            }
            FieldType::Permutation => {
                Kind::Permutation { length: length()?, first: table.first()? }
            }
            FieldType::Lines | FieldType::Cases => Kind::Block(self.block(table, scope, parent)?),
            FieldType::Tree | FieldType::Graph => Kind::Graph(self.graph(table, scope)?),
            FieldType::Grid => Kind::Grid(self.grid(table, scope)?),
        })
    }

    fn block(
        &mut self,
        table: &'a FieldTable,
        scope: &Scope<'a>,
        parent: Option<FieldType>,
    ) -> Result<Block> {
        let inner = table.fields.as_deref().filter(|fields| !fields.is_empty());
        let inner = *table.required(&inner, "fields")?;
        // Only the end of the input could tell how many repeats an inexact length has.
        let length = match parent {
            Some(_) => self.count(table, &table.length, "length", scope)?,
            None => Bounds::parse(table.required(&table.length, "length")?, scope)?,
        };
        let mut inner_scope = scope.clone();
        let fields = self.fields(inner, &mut inner_scope, Some(table.field_type))?;
        let totals = parse_totals(table.total.as_ref(), scope, &inner_scope)?;
        Ok(Block { length, fields, totals, is_cases: table.field_type == FieldType::Cases })
    }

    fn graph(&self, table: &FieldTable, scope: &Scope) -> Result<GraphRules> {
        let is_tree = table.field_type == FieldType::Tree;
        let vertices = self.count(table, &table.vertices, "vertices", scope)?;
        let edges = match is_tree {
            true => Bounds::exactly(vertices.least.clone().minus_one()),
            false => self.count(table, &table.edges, "edges", scope)?,
        };
        if table.decimals.is_some() && table.weight.is_none() {
            let remedy = "remove the key, or add `weight = [least, most]`";
            return Err(table.error("has `decimals` but no weights", remedy));
        }
        let [directed, simple, connected, acyclic] =
            [table.directed, table.simple, table.connected, table.acyclic]
                .map(|is| is == Some(true));
        if acyclic && !directed && table.simple == Some(false) {
            let cause = "has `simple = false`, but an undirected graph with no cycle is simple";
            return Err(table.error(cause, "remove that key"));
        }
        Ok(GraphRules {
            vertices,
            edges,
            first: table.first()?,
            weight: table.weight.as_ref().map(|range| table.numbers(range, scope)).transpose()?,
            directed,
            simple,
            connected: connected || is_tree,
            acyclic: acyclic || is_tree,
            is_tree,
            shape: None,
        })
    }

    fn grid(&self, table: &FieldTable, scope: &Scope) -> Result<GridRules> {
        let rows = self.count(table, &table.rows, "rows", scope)?;
        let columns = self.count(table, &table.columns, "columns", scope)?;
        let once = table.once.clone().unwrap_or_default().into_bytes();
        let fail = |cause: &str, remedy: &str| Err(table.error(cause, remedy));
        let cells = match (table.alphabet, &table.range) {
            (Some(_), None) if table.decimals.is_some() => {
                return fail("has `decimals`, but its cells are letters", "remove that key");
            }
            (None, Some(_)) if table.once.is_some() => {
                return fail("has `once`, but its cells are numbers", "remove that key");
            }
            (Some(alphabet), None) if !alphabet.has_more_than(&once) => {
                let remedy = "put each letter of `once` in the alphabet, and at least one other";
                return fail("has a `once` that does not suit its alphabet", remedy);
            }
            (Some(_), None) if first_repeat(&once).is_some() => {
                return fail("has a letter twice in `once`", "write each letter once");
            }
            (Some(alphabet), None) => Cells::Letters(alphabet),
            (None, Some(range)) => Cells::Numbers(table.numbers(range, scope)?),
            _ => {
                let remedy = "give `alphabet` for cells of letters, or `range` for numbers";
                return fail("must have either `alphabet` or `range`", remedy);
            }
        };
        Ok(GridRules { rows, columns, cells, once })
    }

    /// Reads a size that a program can work out from the integers that it has read.
    fn count(
        &self,
        table: &FieldTable,
        written: &Option<Value>,
        key: &str,
        scope: &Scope,
    ) -> Result<Bounds> {
        let count = Bounds::parse(table.required(written, key)?, scope)?;
        let variable = |slot| self.integers.contains(&slot).then(String::new);
        if count.exact_as_code(&variable).is_none() {
            let cause = format!("needs one exact number as its `{key}`");
            let remedy = "put an integer field before it and name that, as in \"n\" or \"n - 1\"";
            return Err(table.error(&cause, remedy));
        }
        Ok(count)
    }
}

impl FieldTable {
    fn required<'a, T>(&self, value: &'a Option<T>, key: &str) -> Result<&'a T> {
        let missing = || self.error(&format!("has no `{key}`"), &format!("add `{key} = ...`"));
        value.as_ref().ok_or_else(missing)
    }

    fn numbers(&self, range: &Value, scope: &Scope) -> Result<Numbers> {
        if self.decimals.is_some_and(|decimals| !(1..=MOST_DECIMALS).contains(&decimals)) {
            let cause = format!("must have from 1 to {MOST_DECIMALS} `decimals`");
            return Err(self.error(&cause, "change the key; integers have none"));
        }
        Numbers::parse(range, self.decimals.unwrap_or(0), scope)
    }

    fn first(&self) -> Result<i64> {
        match self.first.unwrap_or(1) {
            first @ (0 | 1) => Ok(first),
            _ => Err(self.error("must count from 0 or 1", "write `first = 0`, or remove the key")),
        }
    }
}

/// Reads a block's `total` key. `inner_scope` is `scope` and then the block's own fields.
pub fn parse_totals(
    written: Option<&BTreeMap<String, Value>>,
    scope: &Scope,
    inner_scope: &Scope,
) -> Result<Vec<Total>> {
    if written.is_some_and(BTreeMap::is_empty) {
        return Err(Error::input("`total` is empty").remedy("write `total = { n = 200_000 }`"));
    }
    let total = |(written, most): (&String, &Value)| {
        let term = Bound::parse(written, inner_scope)?;
        let mut own_slots = inner_scope[scope.len()..].iter().filter_map(|(_, slot)| *slot);
        if !own_slots.any(|slot| term.mentions(slot)) {
            let cause = format!("the total of `{written}` names none of the repeated fields");
            return Err(Error::input(cause).remedy("name one of the block's own `fields`"));
        }
        if most.is_array() {
            let cause = format!("the total of `{written}` has only a most, and no least");
            return Err(Error::input(cause).remedy("write one bound, as in `{ n = 200_000 }`"));
        }
        Ok(Total { term, written: written.clone(), most: Bound::from_value(most, scope)? })
    };
    written.into_iter().flatten().map(total).collect()
}
