//! Finds where a program's time and memory go, by building it with a sampler and running it again,
//! still confined. The sampler is a part of the program, so nothing has to trace it.

mod sample;

use std::collections::BTreeMap;
use std::time::Duration;

pub use sample::{Kind, Sample};

use super::case::Case;
use crate::judging::TestData;
use crate::judging::crash::SourceLine;
use crate::sandbox::Limits;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;
use crate::toolchain::{Program, Symbols};

/// The name under which a language's `sampling` flags find the sampler's source.
const SAMPLER_FILE: &str = ".sampler";
/// How much of the end of stderr is searched for samples, and the least room that they are given.
const SAMPLES_TAIL: Size = Size::mib(16);

#[derive(Clone, Copy, PartialEq)]
pub enum Optimisation {
    /// As when it is judged, so that the time goes where it really does.
    Usual,
    /// Every loop and call is left as it was written.
    Off,
}

pub struct Profiler<'a> {
    case: &'a Case<'a>,
    program: Program,
}

/// The samples of one run, in the order in which they were taken.
pub struct Profile<'a> {
    samples: Vec<Sample<'a>>,
}

/// The samples that fell on one line, or in library code that it called.
pub struct HotLine<'a> {
    pub line: SourceLine<'a>,
    pub samples: Vec<&'a Sample<'a>>,
    /// Its part of all the samples' weight, from 0 to 1.
    pub share: f64,
}

impl<'a> Profiler<'a> {
    /// `None` if the language cannot be sampled.
    pub fn build(case: &'a Case<'a>, optimisation: Optimisation) -> Result<Option<Self>> {
        let language = &case.source.language;
        if language.sampling.is_empty() || language.compile.is_empty() {
            return Ok(None);
        }
        let mut flags = language.sampling.clone();
        if optimisation == Optimisation::Off {
            flags.extend_from_slice(&language.unoptimised);
        }
        let sampler = include_str!("profile/sampler.c");
        let source = case.source.with_flags(&flags).with_own_file(SAMPLER_FILE, sampler);
        let program = case.suite.builder.build(&source)?.program.ok_or_else(|| {
            Error::judge(
                "The line at fault was not looked for: the program does not build with its \
                 language's `sampling` flags",
            )
        })?;
        Ok(Some(Self { case, program }))
    }

    /// Samples a run that is stopped after half as much again as `time`.
    pub fn run(&self, test: &TestData, time: Duration) -> Result<Profile<'a>> {
        let Case { suite, source, .. } = self.case;
        let usual = self.case.limits();
        let limits = Limits::new(time, usual.memory, usual.output.max(SAMPLES_TAIL));
        let stderr = suite.runner.stderr_of(&self.program.call(limits), test)?;
        let tail = stderr.tail(SAMPLES_TAIL.0 as usize).doing("read a program's samples")?;
        let samples = sample::read_all(&String::from_utf8_lossy(&tail), &self.symbols(), source)?;
        Ok(Profile { samples })
    }

    pub fn symbols(&self) -> Symbols<'_> {
        let Case { suite, source, .. } = self.case;
        Symbols { builder: suite.builder, language: &source.language, program: &self.program }
    }
}

impl<'a> Profile<'a> {
    pub fn of_kind(&self, kind: Kind) -> Vec<&Sample<'a>> {
        self.samples.iter().filter(|sample| sample.kind == kind).collect()
    }

    /// The later half of the time's samples: what a program that was stopped had settled into.
    pub fn settled(&self) -> Vec<&Sample<'a>> {
        let mut samples = self.of_kind(Kind::Time);
        samples.split_off(samples.len() / 2)
    }

    /// The CPU time that the samples cover.
    pub fn duration(&self) -> Duration {
        Duration::from_micros(weight(&self.of_kind(Kind::Time)))
    }

    /// The sample that was taken with the most stack in use.
    pub fn deepest(&self) -> Option<&Sample<'a>> {
        self.samples.iter().max_by_key(|sample| sample.stack)
    }
}

pub fn weight(samples: &[&Sample]) -> u64 {
    samples.iter().fold(0, |sum, sample| sum.saturating_add(sample.weight))
}

/// The student's line with the most weight. `None` if no sample fell on a line of theirs.
pub fn hottest<'a>(samples: &[&'a Sample<'a>]) -> Option<HotLine<'a>> {
    let mut by_line: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &sample in samples {
        if let Some(&line) = sample.lines.first() {
            by_line.entry(line).or_default().push(sample);
        }
    }
    let (line, on_line) = by_line.into_iter().max_by_key(|(_, samples)| weight(samples))?;
    let share = weight(&on_line) as f64 / weight(samples).max(1) as f64;
    Some(HotLine { line, samples: on_line, share })
}

impl HotLine<'_> {
    /// Whether samples of some sort have at least half of the line's weight.
    pub fn is_mostly(&self, is_of_sort: impl Fn(&Sample) -> bool) -> bool {
        let mut of_sort = self.samples.clone();
        of_sort.retain(|sample| is_of_sort(sample));
        weight(&of_sort) >= weight(&self.samples).div_ceil(2)
    }
}
