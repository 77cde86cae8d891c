//! Fills in a gradebook that staff upload. What was done to it is shown first, and the page sends
//! the sheet back for the download, so that the site keeps nothing of it.

use axum::http::StatusCode;
use base64::prelude::{BASE64_STANDARD, Engine};
use encoding_rs::Encoding;
use serde_json::json;

use super::marksheet::{Marksheet, Records};
use super::{downloads, fields, heading, results};
use crate::cache::Digest;
use crate::course::{Filled, Gradebook, GradebookOptions};
use crate::intake::Upload;
use crate::site::Site;
use crate::site::http::{Fields, Outcome, Request, Response};
use crate::site::limits::LARGEST_GRADEBOOK;
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::support::units::Size;

/// The reader's advice names the options of `judge grade`, which are fields here.
const OPTIONS: [(&str, &str); 4] = [
    ("pass --column with one of", "choose “Column” from"),
    ("pass --column", "choose “Column”"),
    ("pass --out-of", "fill in “Out of”"),
    ("pass --encoding", "fill in “Encoding”"),
];

pub fn fill(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    let (sheet, form) = (records.marksheet(), &request.form);
    let mut values = downloads::values(site, request, &sheet)?;
    values["fields"] = fields::by_name(form).into();
    let filled = uploaded(request).and_then(|Upload { name, bytes }| {
        values["sheet"] = json!({ "name": name, "bytes": BASE64_STANDARD.encode(&bytes) });
        let options = options(form)?;
        values["columns"] = Gradebook::choices(&name, &bytes, &options).into();
        fill_in(site, &sheet, Gradebook::parse(&name, &bytes, &options)?)
    });
    let Filled { bytes, summary, left, replaced, warnings } = match filled {
        Ok(filled) => filled,
        Err(error) => {
            let remedy = error.remedy.as_deref().map(for_page);
            values["error"] = heading::error(&Error { remedy, ..error });
            let page = site.page(request, "class/gradebook.html", values)?;
            return Ok(page.with_status(StatusCode::UNPROCESSABLE_ENTITY));
        }
    };
    let shown = (&bytes, &left, values["cautions"].to_string());
    let digest = Digest::key("gradebook", shown).to_string();
    if form.get("download") == Some(&digest) {
        return Ok(Response::download(
            &downloads::name(&sheet, "gradebook.csv"),
            "text/csv",
            bytes,
        ));
    }
    values["filled"] = json!({
        "summary": summary,
        "left": left,
        "replaced": replaced,
        "warnings": Vec::from_iter(warnings.iter().map(|warning| for_page(warning))),
        "digest": digest,
        "has_changed": form.get("download").is_some(),
    });
    site.page(request, "class/gradebook.html", values)
}

fn fill_in(site: &Site, sheet: &Marksheet, gradebook: Gradebook) -> Result<Filled> {
    let gradebook = gradebook.ignoring_statuses();
    let mut filled = gradebook.fill(&mut results::of(site, sheet)?);
    filled.warnings.splice(..0, gradebook.warnings().iter().cloned());
    Ok(filled)
}

fn uploaded(request: &Request) -> Result<Upload> {
    let sent_back = || {
        let bytes = BASE64_STANDARD.decode(request.form.get("sheet")?).ok()?;
        Some(Upload { name: request.form.get("name")?.into(), bytes })
    };
    let upload = request.uploads.first().cloned().or_else(sent_back);
    let upload =
        upload.ok_or_else(|| Error::input("no file came").remedy("choose the gradebook"))?;
    match Size(upload.bytes.len() as u64) {
        size if size > LARGEST_GRADEBOOK => {
            Err(files::too_large(upload.name, size, LARGEST_GRADEBOOK))
        }
        _ => Ok(upload),
    }
}

fn options(form: &Fields) -> Result<GradebookOptions<'_>> {
    let out_of = |typed: &str| {
        typed.parse().ok().filter(|points| (0.01..=1e9).contains(points)).ok_or_else(|| {
            Error::input(format!("`{typed}` cannot be what a full mark is worth"))
                .remedy("use a number above 0, such as 10 or 12.5")
        })
    };
    let code_page = |name: &str| {
        Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
            Error::input(format!("there is no encoding `{name}`"))
                .remedy("use a name such as windows-874, windows-1258, big5 or gbk")
        })
    };
    Ok(GradebookOptions {
        column: form.filled("column"),
        out_of: form.filled("out_of").map(out_of).transpose()?,
        code_page: form.filled("encoding").map(code_page).transpose()?,
    })
}

fn for_page(advice: &str) -> String {
    OPTIONS.iter().fold(advice.into(), |advice: String, (flag, field)| advice.replace(flag, field))
}
