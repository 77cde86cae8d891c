//! Reads `data/` as a tree of folders and test cases, each with the settings that it inherits.

use super::metadata::{Metadata, Version};
use super::programs::OutputValidator;
use super::settings::{self, InheritedSettings, by_program};
use super::unsupported;
use crate::compare::Comparison;
use crate::formats::base;
use crate::formats::kattis::flags;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::{Error, Result};

pub const GRADER_KEYS: &str = "on_reject grading grader_flags accept_score reject_score range";
pub const SCORE_KEYS: &str = "max_score score_aggregation require_pass";
const CASE_KEYS: &str = "args input_validator_args input_validator_flags output_validator_args \
    output_validator_flags input_visualizer_args output_visualizer_args full_feedback hint description \
    static_validation_score static_validator_args scoring";

/// It holds at least one case.
pub struct Folder {
    pub path: String,
    pub own: Option<Yaml>,
    pub settings: InheritedSettings,
    /// In the order in which they run.
    pub items: Vec<Item>,
}

pub enum Item {
    TestCase(TestCase),
    Folder(Folder),
}

pub struct TestCase {
    pub input: String,
    pub answer: Option<String>,
    pub visible: bool,
    /// For the default validator.
    pub comparison: Option<Comparison>,
    /// For the package's own.
    pub checker_arguments: Vec<String>,
    validator_flags: Vec<(Option<String>, Vec<String>)>,
}

impl Folder {
    pub fn cases(&self) -> Vec<&TestCase> {
        self.items.iter().flat_map(Item::cases).collect()
    }

    pub fn folders(&self) -> impl Iterator<Item = &Self> {
        self.items.iter().filter_map(Item::folder)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.folders().find(|folder| base(&folder.path) == name)
    }

    /// A value that it, or a folder below it, gives one of `keys`.
    pub fn sets(&self, keys: &str) -> Option<&Yaml> {
        let own = keys.split(' ').find_map(|key| self.own.as_ref()?.get(key));
        own.or_else(|| self.folders().find_map(|folder| folder.sets(keys)))
    }
}

impl Item {
    pub fn cases(&self) -> Vec<&TestCase> {
        match self {
            Self::TestCase(case) => vec![case],
            Self::Folder(folder) => folder.cases(),
        }
    }

    pub fn folder(&self) -> Option<&Folder> {
        if let Self::Folder(folder) = self { Some(folder) } else { None }
    }

    /// For a case, without the extension.
    pub fn path(&self) -> &str {
        match self {
            Self::TestCase(case) => case.stem(),
            Self::Folder(folder) => &folder.path,
        }
    }
}

impl TestCase {
    pub fn stem(&self) -> &str {
        self.input.strip_suffix(".in").unwrap_or(&self.input)
    }

    /// The arguments for the input validator in a given file or folder.
    pub fn validator_arguments(&self, validator: &str) -> &[String] {
        let stem = validator.rsplit_once('.').map_or(validator, |(stem, _)| stem);
        let applies = |name: &Option<String>| {
            name.as_ref().is_none_or(|name| name == validator || name == stem)
        };
        self.validator_flags.iter().find(|(name, _)| applies(name)).map_or(&[], |(_, flags)| flags)
    }
}

pub fn read(package: &Package, metadata: &Metadata, examiner: &OutputValidator) -> Result<Folder> {
    let data =
        Reader { package, metadata, examiner }.folder("data", &InheritedSettings::default())?;
    match data.child("secret") {
        Some(_) => Ok(data),
        None => Err(package
            .error("data/secret", "the package has no secret tests")
            .remedy("add 1.in and 1.ans there")),
    }
}

struct Reader<'a> {
    package: &'a Package,
    metadata: &'a Metadata,
    examiner: &'a OutputValidator,
}

impl Reader<'_> {
    fn folder(&self, path: &str, above: &InheritedSettings) -> Result<Folder> {
        let package = self.package;
        let [older, newer] = ["testdata", "test_group"].map(|name| format!("{path}/{name}.yaml"));
        if package.has(&older) && package.has(&newer) {
            return Err(package
                .error(path, "this has both testdata.yaml and test_group.yaml")
                .remedy("keep one of them"));
        }
        let keys = format!("{CASE_KEYS} {GRADER_KEYS} {SCORE_KEYS}");
        let own = settings::read(
            self.package,
            self.metadata,
            if package.has(&older) { &older } else { &newer },
            &keys,
        )?;
        let (settings, mut items) = (above.with(own.clone()), Vec::new());
        for entry in package.entries(path) {
            let judged = path != "data" || ["sample", "secret"].contains(&base(entry));
            match entry.rsplit_once('.') {
                Some((_, "files")) if package.is_folder(entry) => {
                    return Err(package
                        .error(entry, unsupported("a test that comes with files"))
                        .remedy("the judge gives a solution only its standard input; put the data there"));
                }
                _ if package.is_folder(entry) && judged => {
                    let folder = self.folder(entry, &settings)?;
                    items.extend((!folder.items.is_empty()).then_some(Item::Folder(folder)));
                }
                Some((_, "in")) if !judged => {
                    return Err(package
                        .error(entry, "this test is in no group")
                        .remedy("move it to data/sample or data/secret"));
                }
                Some((stem, "in")) => items.push(Item::TestCase(self.case(stem, &settings)?)),
                Some((stem, "ans")) if !package.has(&format!("{stem}.in")) => {
                    return Err(package
                        .error(entry, "this is an answer with no input")
                        .remedy(format!("add {}.in beside it, or remove it", base(stem))));
                }
                _ => {}
            }
        }
        items.sort_by(|a, b| a.path().cmp(b.path()));
        Ok(Folder { path: path.into(), own, settings, items })
    }

    fn case(&self, stem: &str, above: &InheritedSettings) -> Result<TestCase> {
        let (input, answer) = (format!("{stem}.in"), format!("{stem}.ans"));
        if !self.package.has(&answer) && !self.metadata.interactive {
            return Err(self
                .package
                .error(&input, "this test has no answer")
                .remedy(format!("add {} beside it", base(&answer))));
        }
        let is_groups = ["testdata", "test_group"].contains(&base(stem));
        let own = if is_groups {
            None
        } else {
            settings::read(self.package, self.metadata, &format!("{stem}.yaml"), CASE_KEYS)?
        };
        let settings = above.with(own);

        let (common, own) =
            (self.metadata.yaml.get("validator_flags"), settings.arguments("output_validator"));
        let mut words = common.map_or(Ok(Vec::new()), Yaml::words)?;
        let own_words =
            by_program(own)?.into_iter().flat_map(|(_, words)| words).collect::<Vec<_>>();
        // By the letter of the legacy version, a single word there names the validator.
        if self.metadata.version != Version::Legacy
            || own_words[..] != [self.examiner.name.as_str()]
        {
            words.extend(own_words);
        }
        let comparison = self
            .examiner
            .name
            .is_empty()
            .then(|| flags::read(&words, self.metadata.version == Version::Current));
        let comparison = comparison.transpose().map_err(|error| match own.or(common) {
            Some(written) => Error { remedy: error.remedy, ..written.error(error.message) },
            None => error,
        })?;
        let is_sample = stem.starts_with("data/sample/");
        Ok(TestCase {
            answer: self.package.has(&answer).then_some(answer),
            input,
            visible: is_sample || settings.get("full_feedback").map_or(Ok(false), Yaml::boolean)?,
            checker_arguments: words
                .into_iter()
                .skip(self.examiner.own_flags)
                .filter(|_| comparison.is_none())
                .collect(),
            comparison,
            validator_flags: by_program(settings.arguments("input_validator"))?,
        })
    }
}
