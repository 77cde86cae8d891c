//! The editor by itself, put on a page of the site so that the test holds its functions.

use serde_json::json;

use crate::chromium::Chromium;
use crate::harness::{Course, text};
use crate::running::Site;
use crate::tab::Tab;

const ATTACH: &str = r#"(async () => {
    const assets = all("script")[0].src.replace("site.js", "");
    const main = all("main")[0];
    main.innerHTML = `<link rel="stylesheet" href="${assets}editor.css">
        <textarea aria-label="Program">// starter</textarea><button>After</button><pre></pre>`;
    await new Promise(loaded => (main.firstChild.onload = loaded));
    Object.assign(window, await import(`${assets}editor.js`));
    window.editor = attachEditor(control("Program"), { language: "c", draftKey: "sum c" });
})()"#;

fn with_editor(test: impl FnOnce(&Tab)) {
    let course = Course::sum("");
    let site = Site::start(&course);
    let browser = Chromium::start(&course);
    let tab = Tab::signed_in(&browser, &site.student("example-1"));
    tab.value(ATTACH);
    tab.click("Program");
    test(&tab);
    tab.check();
}

fn program(tab: &Tab) -> String {
    text(&tab.value("control('Program').value")).into()
}

#[test]
fn keys_indent_and_every_edit_is_undone_and_redone() {
    with_editor(|tab| {
        tab.press(&["Control+a"]);
        tab.type_in("int main() {\nif (1) { // }\nputs(\"{\");\n}\n}");
        let typed = "int main() {\n    if (1) { // }\n        puts(\"{\");\n    }\n}";
        assert_eq!(program(tab), typed);
        tab.press(&["Home", "Shift+ArrowUp", "Shift+ArrowUp", "Shift+Tab"]);
        assert_eq!(program(tab), "int main() {\n    if (1) { // }\n    puts(\"{\");\n}\n}");
        tab.press(&["Tab"]);
        assert_eq!(program(tab), typed);

        let long = "\n\t<b>&amp;  ก \n".repeat(30);
        tab.value(&format!("editor.setText({})", json!(long.replace('\n', "\r\n"))));
        assert_eq!(program(tab), long);
        tab.press(&["Control+z"]);
        assert_eq!(program(tab), typed);
        tab.press(&["Control+z"; 60]);
        assert_eq!(program(tab), "// starter");
        tab.press(&["Control+Shift+z"; 61]);
        assert_eq!(program(tab), long);

        tab.sees("press Esc and then Tab");
        tab.press(&["Escape", "Tab"]);
        assert_eq!(tab.value("document.activeElement.textContent"), "After");
        assert_eq!(program(tab), long);
    });
}

#[test]
fn a_draft_outlasts_a_reload_another_language_and_a_second_tab() {
    with_editor(|tab| {
        tab.type_in(" one\ntwo");
        tab.press(&["Control+z"]);
        let draft = program(tab);
        tab.value("editor.setLanguage('rust', 'sum rust', 'fn main() {}')");
        tab.press(&["Control+Shift+z", "Control+z", "Control+z"]);
        assert_eq!(program(tab), "fn main() {}");
        tab.reload();
        tab.value(ATTACH);
        assert_eq!(program(tab), draft);

        let second = tab.another();
        second.open("/explain");
        second.value(ATTACH);
        second.fill("Program", "// newer");
        tab.sees("Draft updated from another tab");
        assert_eq!(program(tab), "// newer");

        // The next person at this computer.
        second.reload();
        second.value("document.body.dataset.user = 'example-2'");
        second.value(ATTACH);
        assert_eq!(program(&second), "// starter");
    });
}

#[test]
fn a_storage_that_is_full_or_forbidden_is_said_and_loses_no_text() {
    with_editor(|tab| {
        tab.value(
            "Array.from({ length: 24 }, (_, step) => {
                try { localStorage.setItem(step, 'x'.repeat(2 ** (23 - step))); } catch {}
            })",
        );
        tab.type_in(" full");
        tab.sees("This browser cannot keep your draft");
        tab.value("!Object.defineProperty(window, 'localStorage', { get() { throw Error(); } })");
        tab.value("editor.setLanguage('rust', 'sum rust', 'fn main() {}')");
        assert_eq!(program(tab), "fn main() {}");
        tab.value("editor.setLanguage('c', 'sum c', '')");
        assert_eq!(program(tab), "// starter full");
        tab.sees("This browser cannot keep your draft");
    });
}

#[test]
fn the_copy_stays_under_the_text_and_a_mark_follows_its_line() {
    with_editor(|tab| {
        let wide = format!("\tputs(\"ที่นี่\t中文\"); /* {} */ int x;", "long ".repeat(60));
        let source = format!("{}{wide}", "int a;\n".repeat(2999));
        tab.value(&format!(
            "editor.setText({}), editor.markLines([{{ line: 3000 }}])",
            json!(source)
        ));
        tab.press(&["Control+End"]);
        let composing = json!({ "text": "ni", "selectionStart": 2, "selectionEnd": 2 });
        tab.call("Input.imeSetComposition", composing);
        tab.wait_for("texts('.editor-copy .marked').length === 0 && shows('int x;ni')");
        tab.call("Input.insertText", json!({ "text": "你" }));

        // A click on a token of the copy must put the caret at that token in the text.
        let token = "all('.editor-copy > :last-child .type')[0].getBoundingClientRect()";
        let point = tab.wait_for(&format!("{token}.right < innerWidth && {token}.toJSON()"));
        let [x, y] = ["x", "y"].map(|axis| point[axis].as_f64().expect("a number") + 2.0);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            tab.call("Input.dispatchMouseEvent", event);
        }
        tab.type_in("@");
        assert!(program(tab).ends_with("*/ @int x;你"), "{}", &program(tab)[source.len() - 50..]);

        tab.press(&["End", "Enter", "Enter", "Enter"]);
        tab.wait_for(
            "texts('.editor-numbers *').includes('3003') && !all('textarea')[0].scrollLeft",
        );

        tab.value("editor.markLines([{ line: 3 }]), editor.goToLine(2)");
        tab.type_in("\n");
        assert_eq!(tab.value("texts('.editor-numbers .marked')"), json!(["4"]));
    });
}

#[test]
fn a_listing_keeps_its_text_and_colours_each_languages_tokens() {
    with_editor(|tab| {
        for (language, source, tokens) in [
            ("c", "#include <a.h>\nint x = 1e-9; // \"", "#include <a.h>|int|1e-9|// \""),
            ("cpp", "auto s = R\"x()\"\n)x\"; 1'000", "auto|R\"x()\"|)x\"|1'000"),
            ("rust", "fn f<'a>(c: &'a u8) {\nm!('\"', 0..9) }", "fn|u8|m!|'\"'|0|9"),
            ("python", "if a // 2: '''\n#''' # b", "if|2|'''|#'''|# b"),
            ("java", "@Override int\n/* open", "@Override|int|/* open"),
            ("other", "int\n<img src=x>", ""),
        ] {
            tab.value(&format!("all('pre')[0].textContent = {}", json!(source)));
            tab.value(&format!(
                "showSource(all('pre')[0], {{ language: '{language}', marks: [{{ line: 2 }}] }})"
            ));
            assert_eq!(tab.value("texts('pre span span').join('|')"), tokens);
            assert_eq!(tab.value("all('pre')[0].textContent.trimEnd()"), source);
            assert_eq!(tab.value("texts('pre .marked')"), json!([source.lines().last()]));
        }
    });
}
