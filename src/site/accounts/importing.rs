//! Adds the people on a roster who have no account yet. It never changes one that exists.

use std::collections::HashMap;

use super::forms::{Attempt, Rejection, typed};
use super::slips::{self, Slip};
use super::{enrolment, names};
use crate::course::{Roster, id_key};
use crate::intake::{Class, Handin};
use crate::site::Site;
use crate::site::http::{Request, Response};
use crate::site::limits::MOST_ACCOUNTS;
use crate::site::store::changes;
use crate::site::store::users::{self, Account, Role, User};
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;

const PASTED: &str = "the pasted list";

pub fn import(site: &Site, request: &Request) -> Attempt<Response> {
    let instructor = request.user()?;
    let (source, Class { students, mut warnings, .. }) = read_form(request)?;
    if students.len() > MOST_ACCOUNTS {
        let cause =
            format!("{source} lists more than the {MOST_ACCOUNTS} people that a site holds");
        return Err(Error::input(cause).remedy("check that it is the right file").into());
    }
    let accounts = site.store.read(users::accounts)?;
    let (newcomers, known) = sort_out(&students, &accounts, &mut warnings);
    let slips = newcomers.into_iter().map(Slip::new).collect::<Result<Vec<_>>>()?;
    let added = text::count(slips.len(), "student");
    if !slips.is_empty() {
        site.store.write(|db| {
            slips.iter().try_for_each(|slip| enrolment::add(db, &slip.user, &slip.stored))?;
            changes::record(db, instructor, None, &format!("added {added} from {source}"))
        })?;
        site.events.class_changed();
    }
    let summary = match known {
        0 => format!("Added {added}."),
        _ => format!("Added {added}. Left {} as before.", text::count(known, "existing account")),
    };
    Ok(slips::show(site, request, &slips, &summary, &warnings)?)
}

/// What to call the roster, and who is on it.
fn read_form(request: &Request) -> Attempt<(&str, Class)> {
    match (request.uploads.as_slice(), request.form.filled("lines")) {
        ([file], None) => {
            Ok((&file.name, read(&file.name, &file.bytes, typed(request, "encoding"))?))
        }
        ([], Some(lines)) => Ok((PASTED, read_pasted(lines)?)),
        ([], None) => Err(Rejection::invalid("Choose a file, or paste a line for each student.")),
        _ => Err(Rejection::invalid("Import one list at a time: a file, or pasted lines.")),
    }
}

/// The lines are a roster if they have a header, and otherwise `id,name`.
fn read_pasted(lines: &str) -> Result<Class> {
    let first_cell = lines.split(['\t', ',', ';', '\r', '\n']).next().unwrap_or_default();
    let has_names = |class: &Class| class.students.iter().any(|one| one.name != one.id);
    match read(PASTED, lines.as_bytes(), "") {
        roster if first_cell.trim().eq_ignore_ascii_case("id") => roster,
        Ok(class) if has_names(&class) => Ok(class),
        // An id such as `student` passes for a title, and its line and those above would be lost.
        Ok(_) => Err(Error::input("it is unclear whether one of these lines is a header")
            .remedy("start with the line id,name")),
        Err(_) => read_without_header(lines),
    }
}

/// Cells that were copied from a spreadsheet have tabs between them.
fn read_without_header(lines: &str) -> Result<Class> {
    let separator = ['\t', ',', ';'].into_iter().find(|mark| lines.contains(*mark)).unwrap_or(',');
    let mut sheet = String::from("id,name,email\n");
    for (number, line) in (1..).zip(lines.lines()) {
        if !line.contains(separator) && line.trim().contains(' ') {
            return Err(Error::input(format!("line {number} does not say where its id ends"))
                .remedy("write every line as id,name"));
        }
        sheet += &row_of(line, separator);
    }
    let mut class = read(PASTED, sheet.as_bytes(), "")?;
    class.warnings.iter_mut().for_each(renumber);
    Ok(class)
}

/// A warning's line number counts the header, which was not among the pasted lines.
fn renumber(warning: &mut String) {
    let place = warning.strip_prefix(&format!("{PASTED}:")).and_then(|rest| rest.split_once(' '));
    if let Some((number, rest)) = place
        && let Ok(number) = number.parse::<usize>()
    {
        *warning = format!("Line {} {rest}", number - 1);
    }
}

/// All between the id and a last cell with an `@` is the name, which may hold a comma.
fn row_of(line: &str, separator: char) -> String {
    let (id, rest) = line.split_once(separator).unwrap_or((line, ""));
    let with_email = rest.rsplit_once(separator).filter(|(_, last)| last.contains('@'));
    let (name, email) = with_email.unwrap_or((rest, ""));
    let quoted = |cell: &str| format!("\"{}\"", cell.trim().trim_matches('"').replace('"', "\"\""));
    [id, name, email].map(quoted).join(",") + "\n"
}

/// `Roster` reads from a path, which its messages name. They are given `name` in its place.
fn read(name: &str, bytes: &[u8], encoding: &str) -> Result<Class> {
    let code_page = encoding_rs::Encoding::for_label(encoding.as_bytes());
    let file = tempfile::NamedTempFile::new().doing("make a temporary file")?;
    std::fs::write(&file, bytes).writing(file.path())?;
    let path = file.path().display().to_string();
    let reword = |words: &str| {
        words.replace(&path, name).replace("pass --encoding", "choose the file's encoding")
    };
    let roster = Roster::read(file.path(), code_page);
    let mut class = roster.map_err(|error| Error::input(reword(&error.summary())))?.people();
    class.warnings.iter_mut().for_each(|warning| *warning = reword(warning));
    Ok(class)
}

/// Those who need an account, and how many have one. Ids are compared as a gradebook's are, so
/// that a sheet which has lost its leading zeros does not add everyone again.
fn sort_out(
    students: &[Handin],
    accounts: &[Account],
    warnings: &mut Vec<String>,
) -> (Vec<User>, usize) {
    let mut by_id = HashMap::new();
    by_id.extend(accounts.iter().filter_map(|one| Some((id_key(one.user.email.as_ref()?), one))));
    by_id.extend(accounts.iter().map(|one| (id_key(&one.user.id), one)));
    let (mut newcomers, mut known) = (Vec::new(), 0);
    for student in students {
        let mut ids = [&student.id].into_iter().chain(&student.email);
        let account = ids.find_map(|id| by_id.get(&id_key(id)));
        if let Some(account) = account {
            known += 1;
            warnings.extend(doubt(student, account));
            continue;
        }
        match names::new_user(&student.id, Some(&student.name), Role::Student) {
            Ok(user) => newcomers.push(User { email: student.email.clone(), ..user }),
            Err(error) => {
                let id = text::shorten(&text::one_line(&student.id), 1, 40);
                warnings.push(format!("{} got no account: {}.", id.trim_end(), error.message));
            }
        }
    }
    (newcomers, known)
}

/// Why the account that a row has been taken for may be someone else's.
fn doubt(student: &Handin, account: &Account) -> Option<String> {
    let (User { id, name, .. }, listed) = (&account.user, &student.name);
    if account.has_joined {
        return Some(format!(
            "{id} signed up with the join code, as {name}. If that was not {listed}, reset the \
             password."
        ));
    }
    let is_renamed = *listed != student.id && text::plain(listed) != text::plain(name);
    (is_renamed || *id != student.id)
        .then(|| format!("{} ({listed}) was taken for the account {id} ({name}).", student.id))
}
