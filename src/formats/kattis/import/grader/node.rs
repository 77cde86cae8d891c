//! Reads what `testdata.yaml` tells the default grader.

use super::refusal;
use crate::formats::kattis::import::data::{Folder, Item};
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::Result;

const FLAGS: &str = "worst_error, first_error, always_accept, sum, avg, min, max, ignore_sample, accept_if_any_accepted";

#[derive(Clone, Copy, PartialEq)]
pub enum Accepts {
    IfAll,
    IfAny,
    Always,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Sum,
    Average,
    Min,
    Max,
}

/// A folder with its `testdata.yaml` read, or a single test.
pub struct Node<'a> {
    pub item: Option<&'a Item>,
    pub folder: &'a Folder,
    pub accepts: Accepts,
    pub mode: Mode,
    /// It stops at the first child that is not accepted.
    pub breaks: bool,
    pub ignores_sample: bool,
    /// Its score when all is right.
    pub full: f64,
    /// None for a test.
    pub children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    /// `item` is `None` for the root. With `scores`, a folder of tests is worth the top of its `range`.
    pub fn read(
        package: &Package,
        item: Option<&'a Item>,
        folder: &'a Folder,
        scores: bool,
    ) -> Result<Self> {
        let setting = |key| folder.settings.get(key);
        let test = |item, full| Self {
            item,
            folder,
            accepts: Accepts::IfAll,
            mode: Mode::Sum,
            breaks: true,
            ignores_sample: false,
            full,
            children: Vec::new(),
        };
        let mut node = test(item, 0.0);
        node.breaks =
            setting("on_reject").map_or(Ok("break"), |it| it.one_of("break continue"))? == "break";
        setting("grader_flags").map_or(Ok(()), |flags| node.obey(flags))?;
        if let Some(consolation) = setting("reject_score")
            && node.accepts != Accepts::IfAll
            && consolation.number()? != 0.0
        {
            return Err(refusal(package, folder, "a `reject_score` other than 0", "set it to 0"));
        }
        let tests = folder.items.len() - folder.folders().count();
        let mut each = setting("accept_score").map_or(Ok(1.0), Yaml::number)?;
        let ends = setting("range").filter(|_| scores).map(Yaml::words).transpose()?;
        let top: Option<f64> = ends.and_then(|ends| ends.get(1)?.parse().ok());
        if scores && tests > 0 {
            let top = top.filter(|top| (0.0..=1e9).contains(top) && tests == folder.items.len());
            let remedy = "give it a finite `range` in testdata.yaml, and tests but no subgroups";
            each = match top {
                Some(top) => top / if node.mode == Mode::Sum { tests as f64 } else { 1.0 },
                None => return Err(refusal(package, folder, "an unbounded score", remedy)),
            };
        }
        for item in &folder.items {
            let ignored = node.ignores_sample && item.path() == "data/sample";
            node.children.push(match item {
                Item::TestCase(_) => test(Some(item), each),
                Item::Folder(inner) => Self::read(package, Some(item), inner, scores && !ignored)?,
            });
        }
        let parts = node.children.iter().map(|child| child.full);
        node.full = match node.mode {
            Mode::Sum => parts.sum(),
            Mode::Average => parts.sum::<f64>() / node.children.len() as f64,
            Mode::Min => parts.fold(f64::MAX, f64::min),
            Mode::Max => parts.fold(0.0, f64::max),
        };
        let ignored =
            node.children.first().filter(|_| node.ignores_sample && node.children.len() > 1);
        if top
            .is_some_and(|top| node.full - ignored.map_or(0.0, |sample| sample.full) > top + 0.005)
        {
            let what = "a score whose parts may add up to more than its `range`";
            return Err(refusal(
                package,
                folder,
                what,
                "give each group below it a `range` of its own",
            ));
        }
        Ok(node)
    }

    /// It is accepted just when all its tests are.
    pub fn needs_every_test(&self) -> bool {
        let needs_all = self.accepts == Accepts::IfAll
            || (self.accepts == Accepts::IfAny && self.children.len() == 1);
        needs_all && self.children.iter().all(Self::needs_every_test)
    }

    pub fn never_fails(&self) -> bool {
        self.accepts == Accepts::Always
            || (!self.children.is_empty() && self.children.iter().all(Self::never_fails))
    }

    /// Of two modes that conflict, the last counts.
    fn obey(&mut self, flags: &Yaml) -> Result<()> {
        let (mut always, mut if_any) = (false, false);
        for flag in flags.words()? {
            match flag.as_str() {
                "worst_error" | "first_error" | "no_errors" => always = false,
                "always_accept" => always = true,
                "accept_if_any_accepted" => if_any = true,
                "ignore_sample" => self.ignores_sample = self.item.is_none(),
                "sum" => self.mode = Mode::Sum,
                "avg" => self.mode = Mode::Average,
                "min" => self.mode = Mode::Min,
                "max" => self.mode = Mode::Max,
                _ => {
                    return Err(flags
                        .error(format!("the default grader has no flag `{flag}`"))
                        .remedy(format!("use one of: {FLAGS}"))
                        .suggest(&flag, FLAGS.split(", ")));
                }
            }
        }
        self.accepts = match (always, if_any) {
            (true, _) => Accepts::Always,
            (false, true) => Accepts::IfAny,
            (false, false) => Accepts::IfAll,
        };
        Ok(())
    }
}
