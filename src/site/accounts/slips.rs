//! First passwords, as slips to print and as a sheet. Neither is stored, so they are shown once.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Serialize;
use serde_json::json;

use super::passwords;
use crate::render::csv::{as_text, writer};
use crate::site::Site;
use crate::site::http::{Outcome, Request, Response};
use crate::site::store::users::{Password, User};
use crate::support::error::{IoContext, Result};

#[derive(Serialize)]
pub struct Slip {
    pub user: User,
    password: String,
    #[serde(skip)]
    pub stored: Password,
}

impl Slip {
    pub fn new(user: User) -> Result<Self> {
        let (password, stored) = passwords::first()?;
        Ok(Self { user, password, stored })
    }
}

/// `summary` says what has just been done.
pub fn show(
    site: &Site,
    request: &Request,
    slips: &[Slip],
    summary: &str,
    warnings: &[String],
) -> Outcome<Response> {
    let address = &request.site_url;
    let sheet = sheet(slips, address).doing("write the slips")?;
    let is_local = ["//127.", "//localhost", "//[::1]"].iter().any(|host| address.contains(host));
    let values = json!({
        "slips": slips,
        "summary": summary,
        "warnings": warnings,
        "is_local": is_local,
        "address": address,
        "sheet": STANDARD.encode(sheet),
    });
    site.page(request, "accounts/slips.html", values)
}

fn sheet(slips: &[Slip], address: &str) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut sheet = writer(&mut bytes)?;
    sheet.write_record(["id", "name", "email", "password", "site"])?;
    for Slip { user, password, .. } in slips {
        let email = user.email.as_deref().unwrap_or_default();
        sheet.write_record([&user.id, &user.name, email, password, address].map(as_text))?;
    }
    sheet.flush()?;
    drop(sheet);
    Ok(bytes)
}
