//! Copies a package's programs, and finds its validators. No script of the package's is ever run.

use std::fs;
use std::path::Path;

use super::data::Folder;
use super::manifest::ProgramTable;
use super::metadata::{Metadata, Version};
use super::{Draft, unsupported};
use crate::formats::base;
use crate::formats::kattis::adapter::{self, Adapter, Role, Wrapped};
use crate::problem::Convention;
use crate::support::error::{IoContext, Result};
use crate::support::units::Size;
use crate::support::{files, text};
use crate::toolchain::Source;

/// A larger file is refused as a source anyway, so its constants are not expanded.
const LARGEST_SOURCE: Size = Size::mib(4);

/// What the rest of an import needs to know of the output validator.
#[derive(Default)]
pub struct OutputValidator {
    /// Empty for the default one.
    pub name: String,
    /// It gives each test its score.
    pub scores: bool,
    /// How many of the flags are not for the program itself.
    pub own_flags: usize,
}

pub struct Copied {
    /// Within the problem's folder.
    pub path: String,
    pub source: Source,
}

/// Copies the program at `from` into the folder `within`. The inner error says why it cannot be used.
pub fn copy(
    draft: &Draft,
    metadata: &Metadata,
    from: &str,
    within: &str,
) -> Result<Result<Copied, String>> {
    let package = draft.package;
    package.mark_used(from);
    if ["build", "run"].iter().any(|script| package.has(&format!("{from}/{script}"))) {
        return Ok(Err("it has a build or run script, which the judge does not run".into()));
    }
    let is_folder = package.is_folder(from);
    let parts: Vec<_> = if is_folder { package.files_under(from).collect() } else { vec![from] };
    if !parts.iter().any(|part| draft.languages.recognise(base(part)).is_some()) {
        return Ok(Err("its language is not configured".into()));
    }
    // To the format a capital `.C` is C++, and to the judge case means nothing.
    let respell =
        |name: &str| name.strip_suffix(".C").map_or(name.into(), |stem| format!("{stem}.cpp"));
    let mut path = format!("{within}{}", respell(base(from))).replace('\\', "-");
    while draft.folder.join(&path).exists() {
        path.insert(within.len(), '_');
    }
    let (to, mut reason) = (draft.folder.join(&path), None);
    for part in parts {
        let mut bytes = package.bytes(part)?;
        let first_line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
        if first_line.starts_with(b"#!") && text::decode(first_line).contains("python2") {
            reason = Some("it is in Python 2".into());
        }
        if !metadata.constants.is_empty()
            && bytes.len() as u64 <= LARGEST_SOURCE.0
            && draft.languages.is_source_or_header(part)
        {
            bytes = metadata.constants.expand(&text::decode(&bytes)).into();
        }
        files::write(
            &if is_folder { to.join(respell(&part[from.len() + 1..])) } else { to.clone() },
            bytes,
        )?;
    }
    let source = Source::of_jury_program(&to, draft.languages)
        .map_err(|error| error.message.replace(&*to.to_string_lossy(), "it"));
    let source = reason.map_or(source, Err);
    if source.is_err() {
        remove(&to)?;
    }
    Ok(source.map(|source| Copied { path, source }))
}

/// Takes back a copy that is of no use.
pub fn remove(copy: &Path) -> Result<()> {
    if copy.is_dir() { fs::remove_dir_all(copy) } else { fs::remove_file(copy) }.writing(copy)
}

/// Makes the output validator the checker or the interactor.
pub fn examiner(draft: &mut Draft, metadata: &Metadata) -> Result<OutputValidator> {
    let package = draft.package;
    let says = |word: &str| metadata.validation.iter().any(|own| own == word);
    let found = find_examiner(draft)?;
    let Some(from) = found else {
        if says("custom") || metadata.interactive {
            return Err(package
                .error(
                    "problem.yaml",
                    "this asks for an output validator, and the package has none",
                )
                .remedy("add it to output_validators/, or output_validator/ since 2023-07"));
        }
        return Ok(OutputValidator::default());
    };
    if says("default") {
        draft.skipped.push(format!("{from}: problem.yaml asks for the default validator"));
        package.mark_used(from);
        return Ok(OutputValidator::default());
    }
    if !says("custom") && metadata.version == Version::Legacy {
        return Err(package
            .error(from, "problem.yaml does not ask for this output validator")
            .remedy("write `validation: custom` there, or remove the validator"));
    }
    let name = base(from).split('.').next().filter(|stem| !stem.is_empty()).unwrap_or(from).into();
    let adapter = Adapter::recognise(package, from)
        .filter(|adapter| adapter.programs.iter().all(|program| program.role != Role::Validator));
    let mut keep = |from: &str, role, wrapped: Option<&Wrapped>| {
        let within = if wrapped.is_some() { "" } else { "output_validator/" };
        let within = if base(from) == "output_validator" { "" } else { within };
        let Copied { path, source } = copy(draft, metadata, from, within)?.map_err(|reason| {
            package
                .error(from, format!("{}: {reason}", unsupported("this output validator")))
                .remedy("add its language to judge.toml, or remove scripts that do nothing but compile and start it")
        })?;
        let manifest = &mut draft.manifest;
        *if role == Role::Interactor { &mut manifest.interactor } else { &mut manifest.checker } =
            Some(table(path, wrapped));
        Result::<_>::Ok(source)
    };
    if let Some(adapter) = adapter {
        for program in &adapter.programs {
            keep(&format!("{from}/{}", program.role.name()), program.role, Some(program))?;
        }
        return Ok(OutputValidator { name, scores: false, own_flags: adapter::OWN_FLAGS });
    }
    let source =
        keep(from, if metadata.interactive { Role::Interactor } else { Role::Checker }, None)?;
    let scores =
        says("score") || (metadata.version != Version::Legacy && adapter::gives_scores(&source));
    Ok(OutputValidator { name, scores: scores && metadata.scoring, own_flags: 0 })
}

fn find_examiner<'a>(draft: &Draft<'a>) -> Result<Option<&'a str>> {
    let package = draft.package;
    let several = |folder| {
        package
            .error(folder, unsupported("more than one output validator"))
            .remedy("join them into one program")
    };
    let folder = match ["output_validators", "output_validator"]
        .map(|name| package.is_folder(name).then_some(name))
    {
        [Some(older), Some(_)] => return Err(several(older)),
        [None, None] => return Ok(None),
        [Some(folder), None] | [None, Some(folder)] => folder,
    };
    let entries = package.entries(folder);
    let is_aside = |entry: &str| {
        draft.languages.is_header(entry) || base(entry).to_lowercase().starts_with("readme")
    };
    let programs: Vec<_> = entries.iter().filter(|entry| !is_aside(entry)).collect();
    match programs[..] {
        [only] if entries.len() == 1 || package.is_folder(only) => Ok(Some(only)),
        [_, _, ..] if folder == "output_validators" => Err(several(folder)),
        _ => Ok(Some(folder)),
    }
}

/// Keeps the input validators that can run here. Returns the name of one, whose arguments all share.
pub fn validators(draft: &mut Draft, metadata: &Metadata, data: &Folder) -> Result<Option<String>> {
    let (package, cases) = (draft.package, data.cases());
    let mut first = None;
    for from in ["input_validators", "input_format_validators"]
        .into_iter()
        .flat_map(|folder| package.entries(folder))
    {
        if draft.languages.is_header(from) {
            package.copy(from, &draft.folder.join("validators").join(base(from)))?;
            continue;
        }
        let differs = |first| {
            cases
                .iter()
                .any(|case| case.validator_arguments(first) != case.validator_arguments(base(from)))
        };
        let adapter = Adapter::recognise(package, from);
        let wrapped =
            adapter.iter().flat_map(|it| &it.programs).find(|it| it.role == Role::Validator);
        package.mark_used(from);
        let copied = match wrapped {
            _ if draft.choices.without_validators => Err("--no-validators was given".into()),
            _ if first.is_some_and(differs) => {
                Err("it takes other arguments than the validator before it".into())
            }
            Some(_) => copy(draft, metadata, &format!("{from}/validator"), "validators/")?,
            None => copy(draft, metadata, from, "validators/")?,
        };
        match copied {
            Ok(copied) => {
                first.get_or_insert(base(from));
                draft.manifest.validator.push(table(copied.path, wrapped));
            }
            Err(reason) => draft.skipped.push(format!("{from}: {reason}")),
        }
    }
    Ok(first.map(String::from))
}

fn table(program: String, wrapped: Option<&Wrapped>) -> ProgramTable {
    ProgramTable {
        program,
        convention: wrapped.map_or(Convention::Kattis, |it| it.convention),
        arguments: wrapped.map(|it| it.arguments.clone()).unwrap_or_default(),
        out_of: wrapped.and_then(|it| it.out_of),
    }
}
