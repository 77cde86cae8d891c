//! The checks that every page must pass.

use std::path::Path;

use base64::Engine;
use serde_json::{Value, json};

use super::Tab;
use crate::chromium::Chromium;
use crate::harness::{Course, mentions, text};
use crate::running::Site;

pub const DESKTOP: [u32; 2] = [1280, 900];
const PHONE: [u32; 2] = [360, 740];
/// The roles, in Chromium's accessibility tree, of whatever needs a name.
const CONTROLS: &str = "button checkbox combobox Date DateTime DisclosureTriangle image link \
                        listbox progressbar radio searchbox slider spinbutton switch tab textbox";

impl Tab<'_> {
    /// Takes the errors so far, which must all be that a request was refused with this status.
    #[track_caller]
    pub fn was_refused(&self, status: u16) {
        let errors = self.browser.take_errors();
        let is_expected = |error: &String| error.contains(&format!("a status of {status}"));
        assert!(!errors.is_empty() && errors.iter().all(is_expected), "{errors:?}");
    }

    /// Fails on any of the page's `faults`.
    #[track_caller]
    pub fn check(&self) {
        let faults = self.faults();
        assert!(faults.is_empty(), "{}: {faults:#?}", self.value("location.href"));
    }

    /// Errors in the console, controls with no name, and being too wide for a phone.
    pub fn faults(&self) -> Vec<String> {
        let mut faults = self.unnamed_controls();
        self.photograph();
        self.resize(PHONE);
        let excess = "document.documentElement.scrollWidth - document.documentElement.clientWidth";
        let excess = self.value(excess);
        faults.extend((excess != 0).then(|| format!("{excess} px too wide for a phone")));
        self.photograph();
        self.resize(DESKTOP);
        faults.extend(self.browser.take_errors());
        faults
    }

    fn unnamed_controls(&self) -> Vec<String> {
        let tree = self.call("Accessibility.getFullAXTree", json!({}));
        let unnamed = tree["nodes"].as_array().expect("a list").iter().filter(|node| {
            let is_control = CONTROLS.split(' ').any(|role| node["role"]["value"] == role);
            let name = node["name"]["value"].as_str().unwrap_or_default();
            is_control && node["ignored"] == false && name.trim().is_empty()
        });
        let describe = |node: &Value| {
            let id = json!({ "backendNodeId": node["backendDOMNodeId"] });
            format!("no name: {}", text(&self.call("DOM.getOuterHTML", id)["outerHTML"]))
        };
        unnamed.map(describe).collect()
    }

    pub fn resize(&self, [width, height]: [u32; 2]) {
        let metrics =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", metrics);
        self.wait_for(&format!("innerWidth === {width}"));
    }

    fn photograph(&self) {
        let Some(folder) = std::env::var_os("SCREENSHOTS") else { return };
        self.call("Page.bringToFront", json!({}));
        let name =
            self.value("`${Date.now()}${location.pathname.replaceAll('/', '-')}-${innerWidth}`");
        let whole = &self.call("Page.getLayoutMetrics", json!({}))["cssContentSize"];
        let (width, height) = (&whole["width"], &whole["height"]);
        let clip = json!({ "x": 0, "y": 0, "width": width, "height": height, "scale": 1 });
        let params = json!({ "clip": clip, "captureBeyondViewport": true });
        let shot = self.call("Page.captureScreenshot", params);
        let bytes = base64::prelude::BASE64_STANDARD.decode(text(&shot["data"])).expect("base64");
        let path = Path::new(&folder).join(format!("{}.png", text(&name)));
        std::fs::write(path, bytes).expect("SCREENSHOTS names a folder");
    }
}

#[test]
fn the_checks_find_each_fault_that_is_planted() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let browser = Chromium::start(&course);
    let tab = Tab::new(&browser, &site.url);
    tab.open("/sign-in");
    tab.value(
        "document.body.innerHTML = `<input id=bare><p style='top: 0'><canvas width=500></canvas>`,
        console.error('planted')",
    );
    let faults = tab.faults().join("\n");
    mentions(&faults, &["bare", "too wide", "Content Security Policy", "planted"]);
}
