//! The submission among files that came over the network, and so are on no disk.

use std::collections::HashSet;
use std::sync::Arc;

use super::choice::{Origin, Problems};
use super::functions::{FunctionExercises, only_copies};
use super::inventory::{self, Body};
use super::submission::Submission;
use crate::problem::{AllowedLanguages, ProblemId};
use crate::support::archive::{self, Archive, Bounds};
use crate::support::error::{Blame, Error, Result};
use crate::support::units::Size;
use crate::support::{files, text};
use crate::toolchain::project::{FileBytes, Project, ProjectFile};
use crate::toolchain::{Graders, Host, Languages, Source};

/// A tar or 7z has to be unpacked whole, with whatever a build left in it.
const MOST_UNPACKED: Size = Size::mib(64);
const LONGEST_NAME: usize = 1000;
const LONGEST_PART: usize = 255;

/// A file as it was sent.
#[derive(Clone)]
pub struct Upload {
    /// Its path, with `/` between the parts.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Why some uploads cannot be taken.
pub enum Rejection {
    Invalid(Error),
    TooLarge(Error),
    /// The judge's own fault, such as a full disk.
    Failed(Error),
}

/// The sources that have been found so far.
struct Collection<'a> {
    languages: &'a Languages,
    host: &'a Host,
    /// What may still be unpacked.
    bounds: Bounds,
    sources: Vec<Upload>,
    size: u64,
}

/// The sources and headers among some uploads, and in those that are archives. Their names are
/// distinct, and are safe as paths below a folder. An archive inside another is left out.
pub fn sources_among(
    uploads: Vec<Upload>,
    languages: &Languages,
    host: &Host,
) -> Result<Vec<Upload>, Rejection> {
    let bounds = Bounds { members: Project::MOST_FILES, unpacked: MOST_UNPACKED };
    let mut collection = Collection { languages, host, bounds, sources: Vec::new(), size: 0 };
    let is_alone = uploads.len() == 1;
    let first_name = uploads.first().map(|upload| upload.name.clone()).unwrap_or_default();
    for Upload { name, bytes } in uploads {
        check_name(&name)?;
        let name = text::composed(&name);
        if let Some(stem) = archive::stem(&name) {
            let folder = if is_alone { String::new() } else { format!("{stem}/") };
            collection.unpack(&name, &bytes, &folder)?;
        } else if collection.is_wanted(&name) {
            collection.make_room(Size(bytes.len() as u64))?;
            collection.sources.push(Upload { name, bytes });
        }
    }
    check_distinct(&collection.sources)?;
    if !collection.sources.iter().any(|file| languages.recognise(&file.name).is_some()) {
        let mut remedy =
            format!("send a file that ends in one of {}", languages.usual_extensions());
        let switch = languages.how_to_switch_on(&first_name);
        remedy.extend(switch.map(|how| format!("; the instructor can {how}")));
        return Err(invalid("none of these files is source code in a known language", remedy));
    }
    Ok(collection.sources)
}

impl Collection<'_> {
    fn is_wanted(&self, path: &str) -> bool {
        self.languages.is_source_or_header(path) && !path.split('/').any(files::is_litter)
    }

    /// `folder` goes before each member's name.
    fn unpack(&mut self, name: &str, bytes: &[u8], folder: &str) -> Result<(), Rejection> {
        let scratch = self.host.scratch.folder()?;
        let (packed, unpacked) = (scratch.path().join("packed"), scratch.path().join("unpacked"));
        files::write(&packed, bytes)?;
        let opened = Archive::open_any(&packed, name, None, &mut self.bounds, scratch.path());
        let mut archive = opened.map_err(|error| match error.message.contains("the limit of") {
            true => Rejection::TooLarge(error),
            false => error.into(),
        })?;
        if let Some(member) = archive.members.iter().find(|member| member.parts.is_none()) {
            return Err(leads_out(&member.name));
        }
        for item in inventory::of_archive(&archive) {
            let path = format!("{folder}{}", item.parts.join("/"));
            let (Body::Packed(member), true) = (item.body, self.is_wanted(&path)) else { continue };
            check_name(&path)?;
            if member.is_repeated {
                return Err(repeated(&path));
            }
            self.make_room(member.size)?;
            archive.extract(&member, &unpacked, Source::LARGEST)?;
            let bytes = files::read(&unpacked, Source::LARGEST)?;
            self.sources.push(Upload { name: path, bytes });
        }
        Ok(())
    }

    /// For one more source, of this size.
    fn make_room(&mut self, size: Size) -> Result<(), Rejection> {
        self.size = self.size.saturating_add(size.0);
        let limit = if self.size > Source::LARGEST.0 {
            format!("{} of sources", Source::LARGEST)
        } else if self.sources.len() == Source::MOST_FILES {
            format!("{} source files", Source::MOST_FILES)
        } else {
            return Ok(());
        };
        let error = Error::input(format!("this is more than {limit}"));
        Err(Rejection::TooLarge(error.remedy("send only the sources of the solution")))
    }
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        match error.blame {
            Blame::Input => Self::Invalid(error),
            Blame::Judge => Self::Failed(error),
        }
    }
}

fn check_name(name: &str) -> Result<(), Rejection> {
    let parts = || name.split('/');
    let has_drive = matches!(name.as_bytes(), [_, b':', b'/', ..]);
    let is_odd = |letter: char| letter == '\\' || letter.is_control();
    if has_drive || name.contains(is_odd) || parts().any(|part| ["", ".", ".."].contains(&part)) {
        return Err(leads_out(name));
    }
    let is_too_long = name.len() > LONGEST_NAME || parts().any(|part| part.len() > LONGEST_PART);
    if is_too_long || parts().count() > Project::MOST_DEPTH {
        let cause = format!("the name `{}` is too long", text::shorten(name, 1, 60));
        return Err(invalid(cause, "rename the file, or move it up"));
    }
    Ok(())
}

/// No name may be that of another file, or of a folder on the way to one.
fn check_distinct(sources: &[Upload]) -> Result<(), Rejection> {
    let mut names = HashSet::new();
    let twice = sources.iter().map(|file| file.name.as_str()).find(|name| !names.insert(*name));
    let mut folders = sources
        .iter()
        .flat_map(|Upload { name, .. }| name.match_indices('/').map(|(end, _)| &name[..end]));
    let clash = twice.or_else(|| folders.find(|folder| names.contains(folder)));
    clash.map_or(Ok(()), |name| Err(repeated(name)))
}

fn leads_out(name: &str) -> Rejection {
    let name = text::shorten(&text::one_line(name), 1, 60);
    let remedy = "name it by a relative path with `/` between the parts, and without `..`";
    invalid(format!("`{name}` cannot be a file's name"), remedy)
}

fn repeated(name: &str) -> Rejection {
    invalid(format!("there are two files called `{name}`"), "remove or rename one")
}

fn invalid(cause: impl Into<String>, remedy: impl Into<String>) -> Rejection {
    Rejection::Invalid(Error::input(cause).remedy(remedy))
}

/// The student has named the problem, so a source of any name is for it.
pub fn submission_of(
    uploads: &[Upload],
    problem: &ProblemId,
    graders: Option<&Arc<Graders>>,
    languages: &Languages,
    allowed: &AllowedLanguages,
) -> Result<Submission> {
    let mut files: Vec<_> = uploads.iter().map(project_file).collect();
    files.retain(|file| languages.is_source_or_header(&file.name));
    let origins = vec![Origin::default(); files.len()];
    let wanted = std::slice::from_ref(problem);
    let functions = &FunctionExercises::only(problem, graders);
    let project = Project::new(files, languages);
    if project.sources().next().is_none() {
        return Err(languages.not_source("the submission"));
    }
    let allowed = &|_: &ProblemId| allowed.clone();
    let mut choice =
        Problems { all: wanted, wanted, functions, allowed }.choose(&project, &origins);
    choice.submissions.remove(problem).ok_or_else(|| only_copies("the submission"))
}

fn project_file(upload: &Upload) -> ProjectFile {
    let mut folders: Vec<_> = upload.name.split('/').map(String::from).collect();
    ProjectFile {
        name: folders.pop().unwrap_or_default(),
        folders,
        shown: upload.name.clone(),
        bytes: FileBytes::InMemory(upload.bytes[..].into()),
        upload: 0,
    }
}
