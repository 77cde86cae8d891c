//! Reads `data/` as a tree of folders and test cases, each with the settings that it inherits.

use super::metadata::{Metadata, Version};
use super::output_validator::OutputValidator;
use super::settings::{self, InheritedSettings, ValidatorArguments};
use crate::compare::Comparison;
use crate::formats::kattis::flags;
use crate::formats::names::file_name;
use crate::formats::notes::unsupported;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::{Error, Result};

/// The keys with which the legacy version scores a folder.
pub const GRADER_KEYS: &str = "on_reject grading grader_flags accept_score reject_score range";
/// The keys with which version 2025-09 scores a folder.
pub const SCORE_KEYS: &str = "max_score score_aggregation require_pass";
/// The keys that a single test case may have, as well as a folder.
const CASE_KEYS: &str = "args input_validator_args input_validator_flags output_validator_args \
    output_validator_flags input_visualizer_args output_visualizer_args full_feedback hint \
    description static_validation_score static_validator_args scoring";
/// The older and the newer name of a folder's settings file, without `.yaml`.
const FOLDER_SETTINGS: [&str; 2] = ["testdata", "test_group"];

/// `data/` or a folder in it, with at least one test case at some depth.
pub struct Folder {
    pub path: String,
    /// Its own settings file.
    pub own_settings: Option<Yaml>,
    /// Its own settings, and those of the folders above it.
    pub settings: InheritedSettings,
    /// Its test cases and subfolders, in the order in which they run.
    pub items: Vec<Item>,
}

pub enum Item {
    TestCase(TestCase),
    Folder(Folder),
}

pub struct TestCase {
    /// The path of its `.in` file in the package.
    pub input: String,
    /// The path of its `.ans` file, which an interactive problem need not have.
    pub answer: Option<String>,
    /// Whether students may see it.
    pub visible: bool,
    /// How its output is compared, if the package uses the default output validator.
    pub comparison: Option<Comparison>,
    /// The arguments for the package's own output validator, if it has one.
    pub checker_arguments: Vec<String>,
    input_validator_arguments: Vec<ValidatorArguments>,
}

impl Folder {
    /// Its test cases at any depth, in the order in which they run.
    pub fn cases(&self) -> Vec<&TestCase> {
        self.items.iter().flat_map(Item::cases).collect()
    }

    pub fn subfolders(&self) -> impl Iterator<Item = &Self> {
        self.items.iter().filter_map(Item::folder)
    }

    pub fn subfolder(&self, name: &str) -> Option<&Self> {
        self.subfolders().find(|folder| file_name(&folder.path) == name)
    }

    /// The value of `key` in the folder's own settings file.
    pub fn own_setting(&self, key: &str) -> Option<&Yaml> {
        self.own_settings.as_ref()?.get(key)
    }

    /// The first value that this folder, or one below it, gives any of the space-separated `keys`.
    pub fn find_setting(&self, keys: &str) -> Option<&Yaml> {
        let own = keys.split(' ').find_map(|key| self.own_setting(key));
        own.or_else(|| self.subfolders().find_map(|folder| folder.find_setting(keys)))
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

    /// Its path in the package. A test case's has no extension.
    pub fn path(&self) -> &str {
        match self {
            Self::TestCase(case) => case.stem(),
            Self::Folder(folder) => &folder.path,
        }
    }
}

impl TestCase {
    /// The path of its files, without their extensions.
    pub fn stem(&self) -> &str {
        self.input.strip_suffix(".in").unwrap_or(&self.input)
    }

    /// The arguments for the input validator whose file or folder has the name `validator`.
    pub fn validator_arguments(&self, validator: &str) -> &[String] {
        let found = self.input_validator_arguments.iter().find(|list| list.is_for(validator));
        found.map_or(&[], |list| &list.words)
    }
}

/// `output_validator` is `None` for the default one.
pub fn read(
    package: &Package,
    metadata: &Metadata,
    output_validator: Option<&OutputValidator>,
) -> Result<Folder> {
    let reader = Reader { package, metadata, output_validator };
    let data = reader.folder("data", &InheritedSettings::default())?;
    if data.subfolder("secret").is_none() {
        return Err(package
            .error("data/secret", "the package has no secret tests")
            .remedy("add 1.in and 1.ans there"));
    }
    Ok(data)
}

struct Reader<'a> {
    package: &'a Package,
    metadata: &'a Metadata,
    output_validator: Option<&'a OutputValidator>,
}

impl Reader<'_> {
    fn folder(&self, path: &str, inherited: &InheritedSettings) -> Result<Folder> {
        let own_settings = self.folder_settings(path)?;
        let settings = inherited.with(own_settings.clone());
        let mut items = Vec::new();
        for entry in self.package.entries(path) {
            // Of the entries of `data/` itself, only these two hold tests to judge with.
            let is_judged = path != "data" || ["sample", "secret"].contains(&file_name(entry));
            items.extend(self.item(entry, is_judged, &settings)?);
        }
        items.sort_by(|a, b| a.path().cmp(b.path()));
        Ok(Folder { path: path.into(), own_settings, settings, items })
    }

    fn folder_settings(&self, folder: &str) -> Result<Option<Yaml>> {
        let package = self.package;
        let [older, newer] = FOLDER_SETTINGS.map(|name| format!("{folder}/{name}.yaml"));
        if package.has(&older) && package.has(&newer) {
            return Err(package
                .error(folder, "this has both testdata.yaml and test_group.yaml")
                .remedy("keep one of them"));
        }
        let path = if package.has(&older) { older } else { newer };
        let keys = format!("{CASE_KEYS} {GRADER_KEYS} {SCORE_KEYS}");
        settings::read(package, self.metadata, &path, &keys)
    }

    /// Reads one entry of a folder. It is an item if it is an input, or a folder with test cases.
    fn item(
        &self,
        path: &str,
        is_judged: bool,
        settings: &InheritedSettings,
    ) -> Result<Option<Item>> {
        let package = self.package;
        match path.rsplit_once('.') {
            Some((_, "files")) if package.is_folder(path) => Err(package
                .error(path, unsupported("a test that comes with files"))
                .remedy("remove the folder, import, and copy it to tests/NAME.files/")),
            _ if package.is_folder(path) && is_judged => {
                let folder = self.folder(path, settings)?;
                Ok((!folder.items.is_empty()).then_some(Item::Folder(folder)))
            }
            Some((_, "in")) if !is_judged => Err(package
                .error(path, "this test is in no group")
                .remedy("move it to data/sample or data/secret")),
            Some((stem, "in")) => Ok(Some(Item::TestCase(self.test_case(stem, settings)?))),
            Some((stem, "ans")) if !package.has(&format!("{stem}.in")) => Err(package
                .error(path, "this is an answer with no input")
                .remedy(format!("add {}.in beside it, or remove it", file_name(stem)))),
            _ => Ok(None),
        }
    }

    fn test_case(&self, stem: &str, inherited: &InheritedSettings) -> Result<TestCase> {
        let package = self.package;
        let input = format!("{stem}.in");
        let answer = format!("{stem}.ans");
        if !package.has(&answer) && !self.metadata.interactive {
            return Err(package
                .error(&input, "this test has no answer")
                .remedy(format!("add {} beside it", file_name(&answer))));
        }
        // `testdata.yaml` is the folder's, even beside a test that is named `testdata`.
        let own_settings = if FOLDER_SETTINGS.contains(&file_name(stem)) {
            None
        } else {
            settings::read(package, self.metadata, &format!("{stem}.yaml"), CASE_KEYS)?
        };
        let settings = inherited.with(own_settings);

        let (comparison, checker_arguments) = self.output_rules(&settings)?;
        let visible = stem.starts_with("data/sample/")
            || settings.get("full_feedback").map_or(Ok(false), Yaml::boolean)?;
        let for_input_validators = settings.arguments("input_validator");
        Ok(TestCase {
            input,
            answer: package.has(&answer).then_some(answer),
            visible,
            comparison,
            checker_arguments,
            input_validator_arguments: ValidatorArguments::read(for_input_validators)?,
        })
    }

    /// Reads the output validator's flags: as a comparison for the default validator, or else as
    /// arguments for the package's own.
    fn output_rules(
        &self,
        settings: &InheritedSettings,
    ) -> Result<(Option<Comparison>, Vec<String>)> {
        let version = self.metadata.version;
        let for_problem = self.metadata.yaml.get("validator_flags");
        let for_test = settings.arguments("output_validator");
        let mut words = for_problem.map_or(Ok(Vec::new()), Yaml::words)?;
        let test_words: Vec<_> =
            ValidatorArguments::read(for_test)?.into_iter().flat_map(|list| list.words).collect();
        // By the letter of the legacy version, a single word there names the validator.
        let name = self.output_validator.map_or("", |validator| &validator.name);
        if version != Version::Legacy || test_words[..] != [name] {
            words.extend(test_words);
        }

        if let Some(validator) = self.output_validator {
            return Ok((None, words.into_iter().skip(validator.adapter_flags).collect()));
        }
        let point_at_flags = |error: Error| match for_test.or(for_problem) {
            Some(written) => Error { remedy: error.remedy, ..written.error(error.message) },
            None => error,
        };
        let comparison =
            flags::read(&words, version == Version::Current).map_err(point_at_flags)?;
        Ok((Some(comparison), Vec::new()))
    }
}
