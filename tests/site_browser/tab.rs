//! A tab that is used as a person would use it. Each page that it comes to is checked.

mod checks;

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::chromium::{Chromium, PATIENCE};
use crate::harness::{text, wait_until};
use crate::keys;
use crate::running::Client;

pub struct Tab<'a> {
    browser: &'a Chromium,
    site: String,
    /// Tabs with the same context share their cookies and their storage.
    context: Value,
    session: String,
}

impl<'a> Tab<'a> {
    /// A tab on a computer of its own.
    pub fn new(browser: &'a Chromium, site: &str) -> Self {
        let made = browser.call(None, "Target.createBrowserContext", json!({})).expect("a context");
        Self::in_context(browser, site, made["browserContextId"].clone())
    }

    pub fn signed_in(browser: &'a Chromium, user: &Client) -> Self {
        let tab = Self::new(browser, &user.url);
        tab.open("/sign-in?next=/explain");
        tab.sign_in(&user.id, &user.password);
        tab
    }

    /// A second tab on the same computer.
    pub fn another(&self) -> Self {
        Self::in_context(self.browser, &self.site, self.context.clone())
    }

    fn in_context(browser: &'a Chromium, site: &str, context: Value) -> Self {
        let call = |method, params| browser.call(None, method, params).expect("a tab");
        let blank = json!({ "url": "about:blank", "browserContextId": context });
        let target = &call("Target.createTarget", blank)["targetId"];
        let attached =
            call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }));
        let session = text(&attached["sessionId"]).into();
        let tab = Self { browser, site: site.into(), context, session };
        tab.call("Runtime.enable", json!({}));
        tab.call("Log.enable", json!({}));
        tab.call("Emulation.setFocusEmulationEnabled", json!({ "enabled": true }));
        tab.resize(checks::DESKTOP);
        tab
    }

    #[track_caller]
    pub fn call(&self, method: &str, params: Value) -> Value {
        self.browser.call(Some(&self.session), method, params).expect("an answer")
    }

    /// `expression` may use `await`, and the functions of finding.js.
    fn evaluate(&self, expression: &str, by_value: bool) -> Result<Value, String> {
        let functions = include_str!("finding.js");
        let script = format!("(async () => {{ {functions}; return ({expression}); }})()");
        let params =
            json!({ "expression": script, "awaitPromise": true, "returnByValue": by_value });
        let mut answer = self.browser.call(Some(&self.session), "Runtime.evaluate", params)?;
        match answer.get("exceptionDetails") {
            Some(thrown) => Err(thrown["exception"]["description"].to_string()),
            None => Ok(answer["result"][if by_value { "value" } else { "objectId" }].take()),
        }
    }

    #[track_caller]
    pub fn value(&self, expression: &str) -> Value {
        self.evaluate(expression, true).expect(expression)
    }

    /// Waits until the page has loaded and the expression is truthy, and returns its value.
    #[track_caller]
    pub fn wait_for(&self, expression: &str) -> Value {
        let condition = format!("document.readyState === 'complete' && ({expression}) || null");
        let start = Instant::now();
        loop {
            // It fails while one page gives way to the next.
            match self.evaluate(&condition, true) {
                Ok(value) if !value.is_null() => return value,
                last if start.elapsed() > PATIENCE => {
                    let page = self.value("`${location}\n${document.body.innerText}`");
                    let errors = self.browser.take_errors();
                    panic!("never true: {expression}\n{last:?}\n{errors:?}\n{}", text(&page));
                }
                _ => std::thread::sleep(Duration::from_millis(25)),
            }
        }
    }

    #[track_caller]
    pub fn sees(&self, words: &str) {
        self.wait_for(&format!("shows({})", json!(words)));
    }

    /// Does something that leads to another page, and checks that page.
    #[track_caller]
    pub fn leave_by(&self, action: impl FnOnce()) {
        self.value("window.isLeft = true");
        action();
        self.wait_for("!window.isLeft");
        self.check();
    }

    #[track_caller]
    pub fn open(&self, path: &str) {
        let url = format!("{}{path}", self.site);
        self.leave_by(|| _ = self.call("Page.navigate", json!({ "url": url })));
    }

    #[track_caller]
    pub fn reload(&self) {
        self.leave_by(|| _ = self.call("Page.reload", json!({})));
    }

    /// Clicks a link or a button that leads to another page.
    #[track_caller]
    pub fn follow(&self, name: &str) {
        self.leave_by(|| self.click(name));
    }

    /// Sends a form that must come back with what is wrong in it.
    #[track_caller]
    pub fn follow_to_refusal(&self, name: &str) {
        self.leave_by(|| {
            self.click(name);
            self.wait_for("!window.isLeft && texts('[role=alert]').length > 0");
            self.was_refused(422);
        });
    }

    #[track_caller]
    pub fn click(&self, name: &str) {
        self.click_on(&format!("control({})", json!(name)));
    }

    #[track_caller]
    pub fn click_on(&self, element: &str) {
        let point = self.wait_for(&format!("pointOf({element})"));
        for kind in ["mousePressed", "mouseReleased"] {
            let (x, y) = (&point["x"], &point["y"]);
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn press(&self, chords: &[&str]) {
        for event in chords.iter().flat_map(|chord| keys::events(chord)) {
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    pub fn type_in(&self, words: &str) {
        for letter in words.chars() {
            self.press(&[&letter.to_string().replace('\n', "Enter")]);
        }
    }

    /// Replaces what a field holds, all at once as a paste does.
    #[track_caller]
    pub fn fill(&self, name: &str, words: &str) {
        self.click(name);
        self.press(&["Control+a"]);
        self.call("Input.insertText", json!({ "text": words }));
    }

    /// Picks from a list by typing the start of an option.
    #[track_caller]
    pub fn choose(&self, name: &str, option: &str) {
        let list = format!("control({})", json!(name));
        self.wait_for(&format!("{list}.focus() ?? true"));
        self.type_in(option);
        self.wait_for(&format!("{list}.selectedOptions[0].text.startsWith({})", json!(option)));
    }

    /// The keys of a field for times differ by locale, so this sets it as its picker would.
    #[track_caller]
    pub fn set_time(&self, name: &str, time: &str) {
        let field = format!("control({})", json!(name));
        self.wait_for(&format!("{field}.value = '{time}'"));
        for kind in ["input", "change"] {
            self.value(&format!("{field}.dispatchEvent(new Event('{kind}', {{ bubbles: true }}))"));
        }
    }

    /// Clicks a link, and returns the text that the browser saves in a folder that was empty.
    #[track_caller]
    pub fn download(&self, name: &str, folder: &Path) -> String {
        std::fs::create_dir_all(folder).expect("a new folder");
        let allowed = json!({
            "behavior": "allow",
            "browserContextId": self.context,
            "downloadPath": folder,
        });
        self.browser.call(None, "Browser.setDownloadBehavior", allowed).expect("an answer");
        self.click(name);
        let saved = || {
            let paths = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
            let mut whole = paths.filter(|path| path.extension() == Path::new(name).extension());
            std::fs::read_to_string(whole.next()?).ok().filter(|text| !text.is_empty())
        };
        wait_until("the file is saved", || saved().is_some());
        saved().expect("a file")
    }

    /// Chooses a file in the page's first field for files.
    #[track_caller]
    pub fn upload(&self, file: &Path) {
        let field = self.evaluate("all('[type=file]')[0]", false).expect("a field for files");
        self.call("DOM.setFileInputFiles", json!({ "objectId": field, "files": [file] }));
    }

    #[track_caller]
    pub fn sign_in(&self, id: &str, password: &str) {
        self.click_on("all('[name=id]')[0]");
        self.press(&["Control+a"]);
        self.type_in(id);
        self.click("Password");
        self.type_in(password);
        self.leave_by(|| self.press(&["Enter"]));
    }
}
