//! Fills in the site's templates, and serves its styles and scripts. All are built into the binary.

use axum::http::{StatusCode, header};
use include_dir::{Dir, include_dir};
use serde::Serialize;
use serde_json::{Value, json};

use super::http::{Access, Outcome, Refusal, Request, Response, Route};
use super::limits::LONGEST_NOTICE;
use super::{Site, credentials};
use crate::render;
use crate::support::error::Result;
use crate::support::template::Templates;

static TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/site/templates");
static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/site/assets");

/// The styles and scripts that the site shares with the offline pages.
const SHARED_ASSETS: &[(&str, &str)] = &[
    ("style.css", render::pages::STYLE),
    ("highlight.js", render::pages::HIGHLIGHTER),
    ("statement.css", render::statement::STYLE),
    ("statement.js", render::statement::SCRIPT),
    ("insight.css", render::pages::INSIGHT_STYLE),
    ("similar.css", render::pages::SIMILAR_STYLE),
];

/// It is part of each asset's address, so that a browser can keep an asset for good.
const VERSION: &str = env!("JUDGE_FINGERPRINT");
const NOTICE_COOKIE: &str = "judge_notice";

pub struct Pages(Templates);

pub fn routes() -> Vec<Route> {
    vec![Route::get("/assets/{version}/{name}", Access::Anyone, asset)]
}

impl Pages {
    /// The offline pages' templates can be included too, by their own names.
    pub fn new() -> Result<Self> {
        let mut sources = render::pages::TEMPLATES.to_vec();
        for folder in TEMPLATES.dirs().chain([&TEMPLATES]) {
            let files = folder.files();
            sources.extend(files.filter_map(|file| file.path().to_str().zip(file.contents_utf8())));
        }
        Templates::new(&sources).map(Self)
    }
}

impl Site {
    /// Fills a template with the fields of `values`, and with `me`, `form_token`, `assets`, `path`
    /// and `notice`.
    pub(super) fn page(
        &self,
        request: &Request,
        template: &str,
        values: impl Serialize,
    ) -> Outcome<Response> {
        let visitor = request.visitor.as_ref();
        let sign_in = visitor.and_then(|visitor| visitor.sign_in.as_deref());
        let notice = request.cookie(NOTICE_COOKIE);
        let mut all = json!({
            "me": visitor.map(|visitor| &visitor.user),
            "form_token": sign_in.map(credentials::form_token).unwrap_or_default(),
            "assets": format!("/assets/{VERSION}"),
            "path": request.uri.path(),
            "notice": notice.and_then(|notice| form_urlencoded::parse(notice.as_bytes()).next())
                .map(|(words, _)| shortened(&words)),
        });
        if let (Value::Object(all), Value::Object(own)) = (&mut all, json!(values)) {
            all.extend(own);
        }
        let html = self.pages.0.fill(template, all)?;
        // A live part of another page does not show the notice, and so must not use it up.
        let shows_notice = notice.is_some() && html.trim_start().starts_with("<!doctype");
        let page = Response::html(html);
        Ok(if shows_notice { page.with_cookie(NOTICE_COOKIE, "", Some(0)) } else { page })
    }
}

/// Ends a form's work: sends the browser to `path`, whose page shows the notice once.
pub fn done(path: impl Into<String>, notice: &str) -> Response {
    Response::redirect(path).with_cookie(NOTICE_COOKIE, &for_address(&shortened(notice)), Some(60))
}

fn shortened(notice: &str) -> String {
    match notice.char_indices().nth(LONGEST_NOTICE) {
        Some((end, _)) => format!("{}…", &notice[..end]),
        None => notice.into(),
    }
}

/// Escapes text for a query, or for one part of a path.
pub fn for_address(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>().replace('+', "%20")
}

pub fn refuse(site: &Site, request: &Request, refusal: Refusal) -> Response {
    let Refusal { status, mut message, cause } = refusal;
    if let Some(cause) = cause {
        (site.warn)(&format!("{} {}: {}", request.method, request.uri.path(), cause.summary()));
        if request.user().is_ok_and(|user| user.role.is_staff()) {
            message = cause.summary();
        }
    }
    if request.wants_json() {
        let answer = Response::json(json!({ "message": message })).with_status(status);
        return match status {
            StatusCode::UNAUTHORIZED => answer.with_header(header::WWW_AUTHENTICATE, "Bearer"),
            _ => answer,
        };
    }
    if status == StatusCode::UNAUTHORIZED && request.method.is_safe() {
        let back = request.uri.path_and_query().map_or("/", |address| address.as_str());
        return Response::redirect(format!("/sign-in?next={}", for_address(back)));
    }
    let values = json!({ "title": status.canonical_reason(), "message": message });
    let page = site.page(request, "refusal.html", values);
    page.unwrap_or_else(|_| Response::new("text/plain; charset=utf-8", message)).with_status(status)
}

fn asset(_: &Site, request: &Request) -> Outcome<Response> {
    let name: String = request.parameter("name")?;
    let shared = SHARED_ASSETS.iter().find(|(known, _)| *known == name);
    let own = || ASSETS.get_file(&name)?.contents_utf8();
    let text = shared.map(|(_, text)| *text).or_else(own).ok_or_else(Refusal::not_found)?;
    let content_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    let for_good = "public, max-age=31536000, immutable";
    Ok(Response::new(content_type, text).with_header(header::CACHE_CONTROL, for_good))
}
