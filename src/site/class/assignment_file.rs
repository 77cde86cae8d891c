//! Changes an assignment's file. A change is made to the file as it is on disk at that moment, is
//! parsed before it is written, and is logged.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, MutexGuard, PoisonError};

use super::marksheet::{Move, Records};
use crate::cache::Digest;
use crate::course::Assignment;
use crate::course::assignment::settings::{Edit, Setting, Settings};
use crate::course::assignment::workspace_files;
use crate::problem::LARGEST_TEXT;
use crate::site::Site;
use crate::site::catalog::Contents;
use crate::site::store::changes;
use crate::site::store::users::User;
use crate::support::document::Document;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::text::{self, Saved, count};
use crate::support::units::Size;

/// How many of the marks that a change moves are named in the log.
const MOVES_LOGGED: usize = 5;

/// No other request can change any assignment while this exists.
pub struct AssignmentFile<'a> {
    site: &'a Site,
    pub contents: Arc<Contents>,
    id: String,
    path: PathBuf,
    /// `None` if there is no such file yet.
    bytes: Option<Vec<u8>>,
    _lock: MutexGuard<'a, ()>,
}

/// A new version that has been checked, and not yet written.
pub struct Revision {
    assignment: Assignment,
    bytes: Vec<u8>,
    edits: Vec<Edit>,
    pub moves: Vec<Move>,
}

impl<'a> AssignmentFile<'a> {
    pub fn open(site: &'a Site, id: &str) -> Result<Self> {
        let lock = site.class.editing.lock().unwrap_or_else(PoisonError::into_inner);
        let contents = site.catalog.contents();
        let path = Assignment::path(&contents.workspace, id)?;
        // A link is followed, or the new file would take the link's place.
        let path = if path.is_symlink() { path.canonicalize().reading(&path)? } else { path };
        Ok(Self { site, contents, id: id.into(), bytes: read(&path)?, path, _lock: lock })
    }

    pub fn exists(&self) -> bool {
        self.bytes.is_some()
    }

    pub fn text(&self) -> String {
        text::decode(self.bytes.as_deref().unwrap_or_default())
    }

    pub fn version(&self) -> String {
        Digest::of_bytes(self.text().as_bytes()).to_string()
    }

    pub fn assignment(&self) -> Result<Assignment> {
        self.parse(self.bytes.as_deref().unwrap_or_default())
    }

    /// Makes the changes from `shown` to `typed`, and keeps all that others have made meanwhile.
    /// Where both changed one key it fails, and brings `shown` up to date, so that sending the
    /// form again overrules the other change knowingly.
    pub fn merge(&self, shown: &mut Settings, typed: &Settings) -> Result<Revision> {
        let current = self.assignment()?;
        let settings = Settings::of(&current);
        let (mut edits, mut conflicts) = (shown.edits_to(typed), Vec::new());
        edits.retain(|edit| settings.get(&edit.key) != edit.new.as_ref());
        for edit in edits.iter().filter(|edit| settings.get(&edit.key) != edit.old.as_ref()) {
            let now = settings.get(&edit.key);
            conflicts.push(format!("{} to {}", edit.subject(), edit.show(now)));
            shown.set(&edit.key, now.cloned());
        }
        if !conflicts.is_empty() {
            let conflicts = conflicts.join(", and ");
            return Err(Error::input(format!("someone has meanwhile changed {conflicts}"))
                .remedy("save again to put yours in its place, or leave the page to keep theirs"));
        }
        check_marked_problems(&current, &edits)?;
        self.revise(&current.edited(&edits)?)
    }

    pub fn revise(&self, text: &str) -> Result<Revision> {
        let bytes = self.encode(text);
        let size = Size(bytes.len() as u64);
        if size > LARGEST_TEXT {
            return Err(files::too_large(self.path.display(), size, LARGEST_TEXT));
        }
        let assignment = self.parse(&bytes)?;
        let in_use = self.contents.assignment(&self.id).cloned();
        let before = self.assignment().ok().map(Arc::new).or(in_use);
        let settings = before.as_deref().map(Settings::of).unwrap_or_default();
        let edits = settings.edits_to(&Settings::of(&assignment));
        let mut moves = Vec::new();
        if let Some(before) = before {
            let records = Records::load(self.site, self.contents.clone(), before)?;
            moves = records.marksheet().moves_to(&records.marked_by(&assignment));
        }
        Ok(Revision { assignment, bytes, edits, moves })
    }

    /// Returns a sentence on what was done.
    pub fn save(self, user: &User, revision: &Revision) -> Result<String> {
        if revision.assignment.document.text() == self.text() {
            return Ok("Nothing was changed.".into());
        }
        // The log is written first, so that a file is not changed where that would fail.
        self.site.store.write(|db| {
            for description in self.describe(revision) {
                changes::record(db, user, Some(&self.id), &description)?;
            }
            self.write(&revision.bytes)
        })?;
        self.site.events.class_changed();
        Ok(match &revision.moves[..] {
            [] if !self.exists() => "The assignment is made.".into(),
            [] => "Saved. No mark moved.".into(),
            [only] => format!("Saved. 1 mark moved: {only}."),
            moves => format!("Saved. {} moved.", count(moves.len(), "mark")),
        })
    }

    fn describe(&self, Revision { edits, moves, .. }: &Revision) -> Vec<String> {
        if !self.exists() {
            let stated =
                |edit: &Edit| format!("{} {}", edit.subject(), edit.show(edit.new.as_ref()));
            let settings = Vec::from_iter(edits.iter().map(stated)).join("; ");
            return vec![format!("created the assignment, with {settings}")];
        }
        let mut lines: Vec<_> = edits.iter().map(|edit| format!("changed {edit}")).collect();
        if lines.is_empty() {
            lines.push("edited the file's text, and changed no setting".into());
        }
        if !moves.is_empty() {
            let named = Vec::from_iter(moves.iter().take(MOVES_LOGGED).map(Move::to_string));
            let more = if moves.len() > MOVES_LOGGED { "; …" } else { "" };
            let marks = count(moves.len(), "mark");
            lines.push(format!("moved {marks} by saving: {}{more}", named.join("; ")));
        }
        lines
    }

    fn write(&self, bytes: &[u8]) -> Result<()> {
        if read(&self.path)? != self.bytes {
            return Err(Error::input("the file has just changed on disk").remedy("save again"));
        }
        if self.contents.workspace.folder.is_none() && !Path::new("judge.toml").exists() {
            files::write_new(&workspace_files(Path::new("")), "move it away")?;
        }
        let permissions = self.path.metadata().map(|metadata| metadata.permissions());
        files::replace(&self.path, |out| out.write_all(bytes))?;
        // The change is made by now, so a failure of these two must not take it out of the log.
        let _ = permissions.and_then(|permissions| fs::set_permissions(&self.path, permissions));
        let _ = File::open(files::parent(&self.path)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// With the file's own line ends and encoding, unless that lacks one of the characters.
    fn encode(&self, text: &str) -> Vec<u8> {
        let saved = Saved::new(self.bytes.as_deref().unwrap_or_default(), None);
        let plain = text::decode(text.as_bytes());
        let text =
            if saved.text.contains("\r\n") { plain.replace('\n', "\r\n") } else { plain.clone() };
        let encoded = saved.encode(&text);
        if text::decode(&encoded) == plain { encoded } else { text.into_bytes() }
    }

    fn parse(&self, bytes: &[u8]) -> Result<Assignment> {
        let document = Document::new(self.path.display().to_string(), bytes);
        Assignment::parse(&self.contents.workspace, &self.id, document)
    }
}

fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    path.exists().then(|| files::read(path, LARGEST_TEXT)).transpose()
}

/// Parsing would refuse this too, but as if the problem's id were mistyped.
fn check_marked_problems(assignment: &Assignment, edits: &[Edit]) -> Result<()> {
    let edit = edits.iter().find(|edit| edit.key == ["problems"]);
    let Some(Edit { new: Some(Setting::List(kept)), .. }) = edit else { return Ok(()) };
    for (student, entry) in &assignment.students {
        if let Some(gone) = entry.marks.keys().find(|id| kept.iter().all(|it| it != id.as_str())) {
            return Err(Error::input(format!("{student} has a mark set by hand for {gone}"))
                .remedy("remove that mark on their page first, or keep the problem"));
        }
    }
    Ok(())
}
