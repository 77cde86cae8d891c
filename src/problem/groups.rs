//! Lays a problem's stored, random and generated tests out in groups.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;
use wildmatch::WildMatch;

use super::input::{Description, Draw, Narrowing};
use super::key_shapes::OneOrMore;
use super::stored::{Stored, is_sample};
use super::{Group, Location, Origin, Points, Scoring, Test, Workspace};
use crate::compare::Comparison;
use crate::support::document::{Document, one_or_more};
use crate::support::error::{Error, Place, Result};

const MOST_RANDOM: u32 = 10_000;
/// For a problem that has a description and a reference, but no groups and no tests of its own.
const IMPLIED_RANDOM: u32 = 20;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct GroupTable {
    name: String,
    #[serde(default)]
    points: Points,
    #[serde(default)]
    scoring: Scoring,
    /// Students see only the verdict.
    #[serde(default)]
    hidden: bool,
    /// Earlier groups that must pass in full.
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    requires: Vec<Spanned<String>>,
    /// Stored tests, by name, with * and ?.
    tests: Option<Vec<String>>,
    /// Tighter bounds on fields.
    #[schemars(with = "Option<Narrowing>")]
    input: Option<Spanned<Narrowing>>,
    /// Tests drawn from `[[input]]`.
    #[serde(default, deserialize_with = "one_or_more")]
    #[schemars(with = "OneOrMore<RandomTable>")]
    random: Vec<RandomTable>,
    /// A test for each command: "label: generator arguments".
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    generate: Vec<Spanned<String>>,
    compare: Option<Comparison>,
    #[serde(default)]
    validator_arguments: Vec<String>,
    #[serde(default)]
    checker_arguments: Vec<String>,
}

#[derive(Deserialize, JsonSchema)]
struct RandomTable {
    count: u32,
    #[serde(default)]
    seed: i64,
    #[serde(flatten)]
    fields: Narrowing,
    /// Small enough to print in a statement.
    #[serde(skip)]
    tiny: bool,
}

pub struct Layout<'a> {
    pub workspace: &'a Workspace,
    pub folder: &'a Location,
    pub document: &'a Document,
    pub input: Option<&'a Description>,
    pub comparison: Comparison,
    /// Whether random tests could be drawn and answered.
    pub can_draw: bool,
}

impl Layout<'_> {
    /// What is left in `stored` is in no group.
    pub fn arrange(
        &self,
        tables: Vec<Spanned<GroupTable>>,
        stored: &mut Vec<Stored>,
    ) -> Result<(Vec<Group>, Vec<Test>)> {
        let (mut groups, mut tests) = (Vec::new(), Vec::new());
        let tables = self.with_implied(tables, stored)?;
        let matchers: Vec<_> = tables
            .iter()
            .map(|table| (table.get_ref().name.clone(), table.get_ref().matcher()))
            .collect();
        for table in tables {
            let (span, table) = (table.span(), table.into_inner());
            let fail = |cause: &str| {
                self.document.error(span.clone(), format!("the group `{}` {cause}", table.name))
            };
            if !is_plain(&table.name) {
                return Err(fail("has a name that cannot be part of a file's").remedy(PLAIN));
            }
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
            // By its name alone, `large` does not take what is named after `large-hidden`.
            let longer =
                |test: &str, other: &str| other.len() > table.name.len() && test.starts_with(other);
            let leaves = |test: &str| {
                let mut later = matchers[group + 1..].iter();
                table.tests.is_none()
                    && later.any(|(other, takes)| longer(test, other) && takes(test))
            };
            let takes = |test: &str| matchers[group].1(test) && !leaves(test);
            tests.extend(stored.extract_if(.., |test| takes(&test.name)).map(|test| Test {
                name: test.name,
                group,
                place: Place::new(&test.input, None),
                input: Origin::Stored(test.input),
                answer: test.answer,
            }));
            for (label, input, span) in self.made(&table, input.as_ref(), &span)? {
                tests.push(Test {
                    name: format!("{}-{label}", table.name),
                    group,
                    input,
                    answer: None,
                    place: self.document.place(span),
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
            groups.push(Group {
                patterns: table.patterns(),
                guessable: table.hidden && table.random.iter().any(|batch| batch.seed == 0),
                name: table.name,
                points: table.points,
                scoring: table.scoring,
                hidden: table.hidden,
                requires,
                tests: first..tests.len(),
                input,
                comparison: table.compare.unwrap_or(self.comparison),
                validator_arguments: table.validator_arguments,
                checker_arguments: table.checker_arguments,
            });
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
        let implied = |name: &str, tests| GroupTable {
            name: name.into(),
            tests: Some(tests),
            ..GroupTable::default()
        };
        let batch =
            |count, tiny| vec![RandomTable { count, seed: 0, fields: Narrowing::new(), tiny }];
        let whole = |table| GroupTable { points: Points::HUNDRED, scoring: Scoring::Each, ..table };
        if tables.is_empty() && self.can_draw && stored.iter().all(|test| is_sample(&test.name)) {
            let sample = GroupTable {
                random: batch(stored.is_empty().into(), true),
                ..implied("sample", vec!["*".into()])
            };
            let rest =
                GroupTable { random: batch(IMPLIED_RANDOM, false), ..implied("tests", Vec::new()) };
            return Ok([sample, whole(rest)].map(|table| Spanned::new(0..0, table)).into());
        }
        if tables.is_empty() && stored.is_empty() {
            return Err(Error::input(format!("{} has no tests", self.folder))
                .remedy("add tests/1.in and tests/1.ans there, or [[input]] and a reference"));
        }
        let takers: Vec<_> = tables.iter().map(|table| table.get_ref().matcher()).collect();
        let names = stored.iter().map(|test| test.name.clone());
        let samples: Vec<_> = names
            .filter(|name| is_sample(name) && !takers.iter().any(|takes| takes(name)))
            .collect();
        if tables.is_empty() {
            tables.push(Spanned::new(0..0, whole(implied("tests", vec!["*".into()]))));
        } else if !samples.is_empty()
            && !tables.iter().any(|table| table.get_ref().name == "sample")
        {
            tables.insert(0, Spanned::new(0..0, implied("sample", samples)));
        }
        Ok(tables)
    }

    /// The random and the generated tests of a group, each with the end of its name and its place.
    fn made(
        &self,
        table: &GroupTable,
        input: Option<&Description>,
        span: &Range<usize>,
    ) -> Result<Vec<(String, Origin, Range<usize>)>> {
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
                let draw = Draw { seed, step, steps: batch.count, tiny: batch.tiny };
                made.push((label, Origin::Random(description.clone(), draw), span.clone()));
            }
        }
        for (number, command) in (1..).zip(&table.generate) {
            let mut words = command.get_ref().split_whitespace().peekable();
            let label =
                words.next_if(|word| word.ends_with(':')).map(|word| word.trim_end_matches(':'));
            if label.is_some_and(|label| !is_plain(label)) {
                return Err(self
                    .document
                    .error(command.span(), "this label cannot be part of a file's name")
                    .remedy(PLAIN));
            }
            let program = self.generator(words.next().unwrap_or_default(), command.span())?;
            let origin =
                Origin::Generated { program, arguments: words.map(String::from).collect() };
            made.push((
                label.map_or_else(|| format!("generated-{number}"), String::from),
                origin,
                command.span(),
            ));
        }
        Ok(made)
    }

    fn generator(&self, name: &str, span: Range<usize>) -> Result<Location> {
        let (mut stems, mut foreign) = (Vec::new(), None);
        for holder in [self.folder, &self.workspace.root] {
            for entry in holder.join("generators").entries()? {
                let file = entry.name();
                let stem = self.workspace.settings.languages.recognise(&file).map(|(stem, _)| stem);
                match stem.or_else(|| entry.is_folder().then_some(&file)) {
                    Some(stem) if stem == name || file == name => return Ok(entry),
                    None if file == name || file.starts_with(&format!("{name}.")) => {
                        foreign = Some(entry);
                    }
                    stem => stems.extend(stem.map(String::from)),
                }
            }
        }
        if let Some(file) = foreign {
            let error =
                self.document.error(span, format!("{file} is in no language that the judge knows"));
            return Err(error.remedy("add a table for it under [languages] in judge.toml"));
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
    fn patterns(&self) -> Vec<String> {
        self.tests
            .clone()
            .unwrap_or_else(|| ["", "-*", "/*"].map(|end| format!("{}{end}", self.name)).into())
    }

    /// Says whether the group takes the stored test of a given name.
    fn matcher(&self) -> impl Fn(&str) -> bool + use<> {
        let patterns: Vec<_> =
            self.patterns().iter().map(|pattern| WildMatch::new(pattern)).collect();
        move |name| patterns.iter().any(|pattern| pattern.matches(name))
    }
}

const PLAIN: &str = "leave out / \\ * ? and a leading dot";

/// Tests are named after groups and labels, and written to files when a problem is packed.
fn is_plain(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('.') && !name.contains(['/', '\\', '*', '?', '\0'])
}
