//! The instructor's list of accounts, and the ways to add to it.

use serde_json::{Value, json};

use super::forms::{Attempt, Rejection, or_again, typed};
use super::slips::{self, Slip};
use super::{enrolment, importing, names};
use crate::site::http::{Outcome, Request, Response};
use crate::site::store::changes;
use crate::site::store::users::{self, Account, Role, User};
use crate::site::{Site, pages};
use crate::support::error::Result;
use crate::support::text;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, json!({}))
}

pub fn import(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(importing::import(site, request), |error| {
        show(site, request, json!({ "import_error": error, "lines": typed(request, "lines") }))
    })
}

pub fn add(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_add(site, request), |error| {
        let [id, name, role] = ["id", "name", "role"].map(|field| typed(request, field));
        show(site, request, json!({ "add_error": error, "id": id, "name": name, "role": role }))
    })
}

/// For when the slips were lost before they were handed out.
pub fn reissue_slips(site: &Site, request: &Request) -> Outcome<Response> {
    let instructor = request.user()?;
    let waiting = site.store.read(users::accounts)?.into_iter().filter(awaits_slip);
    let mut slips = waiting.map(|one| Slip::new(one.user)).collect::<Result<Vec<_>>>()?;
    let students = site.store.write(|db| {
        // Someone may have signed in while the passwords were being hashed.
        let mut accounts = users::accounts(db)?;
        accounts.retain(|account| !awaits_slip(account));
        slips.retain(|slip| accounts.iter().all(|account| account.user.id != slip.user.id));
        slips.iter().try_for_each(|slip| users::set_password(db, &slip.user.id, &slip.stored))?;
        let students = text::count(slips.len(), "student");
        let change = format!("made new slips for {students} who had never signed in");
        changes::record(db, instructor, None, &change).map(|()| students)
    })?;
    let summary = format!("Made new slips for {students}. The earlier ones no longer work.");
    slips::show(site, request, &slips, &summary, &[])
}

pub fn role_in(request: &Request) -> Attempt<Option<Role>> {
    let unknown = || Rejection::invalid("Choose student, assistant or instructor as the role.");
    request.form.filled("role").map(|word| Role::named(word).ok_or_else(unknown)).transpose()
}

fn try_add(site: &Site, request: &Request) -> Attempt<Response> {
    let (instructor, role) = (request.user()?, role_in(request)?.unwrap_or(Role::Student));
    let slip =
        Slip::new(names::new_user(typed(request, "id"), request.form.filled("name"), role)?)?;
    let added = format!("the {} {}", role.name(), slip.user.id);
    site.store.write(|db| {
        enrolment::add(db, &slip.user, &slip.stored)?;
        changes::record(db, instructor, None, &format!("added {added}"))
    })?;
    site.events.class_changed();
    Ok(slips::show(site, request, &[slip], &format!("Added {added}."), &[])?)
}

fn awaits_slip(Account { user, signed_in_at, .. }: &Account) -> bool {
    user.role == Role::Student && !user.is_disabled && signed_in_at.is_none()
}

/// `sent` is what the page has to say about the form that was just sent.
fn show(site: &Site, request: &Request, sent: Value) -> Outcome<Response> {
    let (mut accounts, join_code) =
        site.store.read(|db| Ok((users::accounts(db)?, users::join_code(db)?)))?;
    accounts.sort_by_key(|account| std::cmp::Reverse(account.user.role));
    let students = accounts.iter().filter(|account| account.user.role == Role::Student).count();
    let awaiting_slips = accounts.iter().filter(|account| awaits_slip(account)).count();
    let (staff, search) =
        (accounts.len() - students, request.query.filled("q").unwrap_or_default());
    let wanted = users::key(search);
    accounts.retain(|account| is_found(&account.user, &wanted));
    let with_path = |account: Account| (pages::for_address(&account.user.id), account);
    let values = json!({
        "sent": sent,
        "accounts": Vec::from_iter(accounts.into_iter().map(with_path)),
        "search": search,
        "students": students,
        "staff": staff,
        "awaiting_slips": awaiting_slips,
        "join_code": join_code,
        "address": request.site_url,
    });
    site.page(request, "accounts/people.html", values)
}

fn is_found(user: &User, wanted: &str) -> bool {
    let email = user.email.as_deref().unwrap_or_default();
    let all = users::key(&[&user.id, &user.name, email, user.role.name()].join(" "));
    wanted.split(' ').all(|word| all.contains(word))
}
