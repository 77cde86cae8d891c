//! Lays a problem's stored, random and generated tests out in groups.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml::Spanned;
use wildmatch::WildMatch;

use super::input::{Description, Draw, Narrowing};
use super::stored::{Stored, is_sample};
use super::{Group, Location, Origin, Points, Scoring, Test, Workspace};
use crate::document::Document;
use crate::error::{Error, Result};

const MOST_RANDOM: u32 = 10_000;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GroupTable {
    name: String,
    #[serde(default)]
    points: Points,
    #[serde(default)]
    scoring: Scoring,
    #[serde(default)]
    hidden: bool,
    #[serde(default)]
    requires: Vec<Spanned<String>>,
    tests: Option<Vec<String>>,
    input: Option<Spanned<Narrowing>>,
    #[serde(default, deserialize_with = "one_or_more")]
    random: Vec<RandomTable>,
    #[serde(default)]
    generate: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
struct RandomTable {
    count: u32,
    #[serde(default)]
    seed: i64,
    #[serde(flatten)]
    fields: Narrowing,
}

pub struct Layout<'a> {
    pub workspace: &'a Workspace,
    pub folder: &'a Location,
    pub document: &'a Document,
    pub input: Option<&'a Description>,
}

impl Layout<'_> {
    pub fn arrange(
        &self,
        tables: Vec<Spanned<GroupTable>>,
        mut stored: Vec<Stored>,
    ) -> Result<(Vec<Group>, Vec<Test>)> {
        let (mut groups, mut tests) = (Vec::new(), Vec::new());
        for table in self.with_implied(tables, &stored)? {
            let (span, table) = (table.span(), table.into_inner());
            let fail = |cause: &str| {
                self.document.error(span.clone(), format!("the group `{}` {cause}", table.name))
            };
            if groups.iter().any(|group: &Group| group.name == table.name) {
                return Err(fail("appears twice").remedy("give each group its own name"));
            }
            let input = match &table.input {
                Some(narrowing) => {
                    Some(self.narrowed(self.input, narrowing.get_ref(), narrowing.span())?)
                }
                None => self.input.cloned(),
            };
            let (first, group) = (tests.len(), groups.len());
            let takes = table.matcher();
            tests.extend(stored.extract_if(.., |test| takes(&test.name)).map(|test| Test {
                name: test.name,
                group,
                input: Origin::Stored(test.input),
                answer: test.answer,
            }));
            for (label, input) in self.made(&table, input.as_ref(), &span)? {
                tests.push(Test {
                    name: format!("{}-{label}", table.name),
                    group,
                    input,
                    answer: None,
                });
            }
            if tests.len() == first {
                let remedy = format!(
                    "add tests/{}-1.in, or a `tests`, `random` or `generate` key",
                    table.name
                );
                return Err(fail("has no tests").remedy(remedy));
            }
            let requires = table
                .requires
                .iter()
                .map(|name| self.earlier(name, &groups))
                .collect::<Result<_>>()?;
            let GroupTable { name, points, scoring, hidden, .. } = table;
            groups.push(Group {
                name,
                points,
                scoring,
                hidden,
                requires,
                tests: first..tests.len(),
                input,
            });
        }
        if let Some(stray) = stored.first() {
            return Err(Error::input(format!("{} is in no group", stray.input))
                .remedy("start its name with a group's, or list it in a group's `tests`"));
        }
        let mut names = HashSet::new();
        match tests.iter().find(|test| !names.insert(&test.name)) {
            Some(twin) => {
                Err(Error::input(format!("{} has two tests named `{}`", self.folder, twin.name))
                    .remedy("rename the file, or change the label in `generate`"))
            }
            None => Ok((groups, tests)),
        }
    }

    /// Adds the one group of a problem that has none, or a group for samples that none takes.
    fn with_implied(
        &self,
        mut tables: Vec<Spanned<GroupTable>>,
        stored: &[Stored],
    ) -> Result<Vec<Spanned<GroupTable>>> {
        if tables.is_empty() && stored.is_empty() {
            return Err(Error::input(format!("{} has no tests", self.folder))
                .remedy("add tests/1.in and tests/1.ans there"));
        }
        let takers: Vec<_> = tables.iter().map(|table| table.get_ref().matcher()).collect();
        let names = stored.iter().map(|test| test.name.clone());
        let samples: Vec<_> = names
            .filter(|name| is_sample(name) && !takers.iter().any(|takes| takes(name)))
            .collect();
        let implied = |name: &str, tests| GroupTable {
            name: name.into(),
            tests: Some(tests),
            ..GroupTable::default()
        };
        if tables.is_empty() {
            let all = GroupTable {
                points: Points::HUNDRED,
                scoring: Scoring::Each,
                ..implied("tests", vec!["*".into()])
            };
            tables.push(Spanned::new(0..0, all));
        } else if !samples.is_empty()
            && !tables.iter().any(|table| table.get_ref().name == "sample")
        {
            tables.insert(0, Spanned::new(0..0, implied("sample", samples)));
        }
        Ok(tables)
    }

    /// The random and the generated tests of a group, each with the end of its name.
    fn made(
        &self,
        table: &GroupTable,
        input: Option<&Description>,
        span: &Range<usize>,
    ) -> Result<Vec<(String, Origin)>> {
        let mut made = Vec::new();
        for batch in &table.random {
            if batch.count > MOST_RANDOM {
                let cause = format!("{} random tests are more than {MOST_RANDOM}", batch.count);
                return Err(self.document.error(span.clone(), cause).remedy("lower `count`"));
            }
            let description = Arc::new(self.narrowed(input, &batch.fields, span.clone())?);
            for step in 1..=batch.count {
                let label = format!("random-{}", made.len() + 1);
                let seed = format!("{}-{label} {}", table.name, batch.seed);
                let draw = Draw { seed, step, steps: batch.count };
                made.push((label, Origin::Random(description.clone(), draw)));
            }
        }
        for (number, command) in (1..).zip(&table.generate) {
            let mut words = command.get_ref().split_whitespace().peekable();
            let label =
                words.next_if(|word| word.ends_with(':')).map(|word| word.trim_end_matches(':'));
            let program = self.generator(words.next().unwrap_or_default(), command.span())?;
            let origin =
                Origin::Generated { program, arguments: words.map(String::from).collect() };
            made.push((label.map_or_else(|| u32::to_string(&number), String::from), origin));
        }
        Ok(made)
    }

    fn generator(&self, name: &str, span: Range<usize>) -> Result<Location> {
        let mut stems = Vec::new();
        for holder in [self.folder, &self.workspace.root] {
            for entry in holder.join("generators").entries()? {
                let file = entry.name();
                let stem = self.workspace.settings.languages.recognise(&file).map(|(stem, _)| stem);
                match stem.or_else(|| entry.is_folder().then_some(&file)) {
                    Some(stem) if stem == name || file == name => return Ok(entry),
                    stem => stems.extend(stem.map(String::from)),
                }
            }
        }
        Err(self
            .document
            .error(span, format!("there is no generator `{name}`"))
            .remedy(format!(
                "add {name}.rs, or a source in another language, to {}",
                self.folder.join("generators")
            ))
            .suggest(name, stems.iter().map(String::as_str)))
    }

    fn narrowed(
        &self,
        input: Option<&Description>,
        by: &Narrowing,
        span: Range<usize>,
    ) -> Result<Description> {
        let undescribed =
            || Error::input("this needs a description of the input").remedy("add [[input]] tables");
        let narrowed = input.ok_or_else(undescribed).and_then(|input| input.narrowed(by));
        narrowed.map_err(|error| error.at(self.document.place(span)))
    }

    fn earlier(&self, name: &Spanned<String>, groups: &[Group]) -> Result<usize> {
        groups.iter().position(|group| group.name == *name.get_ref()).ok_or_else(|| {
            self.document
                .error(name.span(), format!("no earlier group is named `{name}`"))
                .remedy("a group can only require one that is written above it")
                .suggest(name.get_ref(), groups.iter().map(|group| group.name.as_str()))
        })
    }
}

impl GroupTable {
    /// Says whether the group takes the stored test of a given name.
    fn matcher(&self) -> impl Fn(&str) -> bool + use<> {
        let usual = || ["", "-*", "/*"].map(|end| format!("{}{end}", self.name)).into();
        let patterns: Vec<String> = self.tests.clone().unwrap_or_else(usual);
        let patterns: Vec<_> = patterns.iter().map(|pattern| WildMatch::new(pattern)).collect();
        move |name| patterns.iter().any(|pattern| pattern.matches(name))
    }
}

fn one_or_more<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<RandomTable>, D::Error> {
    struct Batches;
    impl<'de> Visitor<'de> for Batches {
        type Value = Vec<RandomTable>;

        fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
            out.write_str("a table; write `random = { count = 5 }`")
        }

        fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
            Ok(vec![Deserialize::deserialize(MapAccessDeserializer::new(table))?])
        }

        fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
            Deserialize::deserialize(SeqAccessDeserializer::new(list))
        }
    }
    from.deserialize_any(Batches)
}
