//! Statements in the terminal, as pages and in handouts, and their translations.

use std::os::unix::fs::symlink;

use crate::harness::{Course, Ran, SOLVE, c, mentions};

/// The problem `sum`, with a sample and these files in its folder.
fn course(files: &[(&str, &str)]) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.problem("sum", "", &[("sample-1", "\n2 <3 \n", "5\n"), ("1", "1 1\n", "2\n")]);
    for (name, text) in files {
        course.write(&format!("problems/sum/{name}"), text);
    }
    course
}

/// Runs the judge with no locale but the one in `variables`.
fn run(course: &Course, arguments: &[&str], variables: &[(&str, &str)]) -> Ran {
    let mut command = course.command(arguments);
    for name in ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"] {
        command.env_remove(name);
    }
    Ran::of(command.envs(variables.iter().copied()))
}

/// The statement's own part of its page.
fn article(course: &Course) -> String {
    let page = run(course, &["show", "sum", "--html"], &[]).stdout;
    page[page.find("<article").expect("a start")..page.find("</article>").expect("an end")].into()
}

#[track_caller]
fn lacks(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(!text.contains(phrase), "`{phrase}` in:\n{text}");
    }
}

#[test]
fn a_page_holds_formulas_images_tables_footnotes_and_exact_samples() {
    let statement = "Let $a<b$ cost $5-$10, or $\\nope{x}$; print $\\texttt{YES}$.[^why]\n\n\
        ![A dot](my%20dot.svg)\n\n| n |\n|--:|\n| 1 |\n\n[^why]: H<sub>2</sub>O\n";
    let html = article(&course(&[("statement.md", statement), ("my dot.svg", "<svg/>")]));
    mentions(
        &html,
        &[
            "lang=\"en\"",
            "<h1>Sum</h1>",
            "<mo>&lt;</mo>",
            "cost $5-$10, or <code>$\\nope{x}$</code>",
            ">YES</span>",
            "<img src=\"data:image/svg+xml;base64,PHN2Zy8+\" alt=\"A dot\"",
            "<td class=\"right\">1</td>",
            "href=\"#statement-note-1\"",
            "H<sub>2</sub>O",
            "256 MiB",
            "data-copy=\"%0A2%20%3C3%20%0A\"",
        ],
    );
    lacks(&html, &["style=", "<style", "<script"]);
}

#[test]
fn markup_in_a_statement_stays_harmless() {
    let statement = "<script>alert(1)</script>\n\n</article><b onclick=\"go()\">bold</b>\n\n\
        vector<int> [a](javascript:go()) <JavaScript:go> <a href=\"x\">b</a> <!-- aside -->\n\
        $\\operatorname{<iframe>}$ $\\text{<embed>}$ ![c](https://example.org/c.png) <sup>open\n\n\
        <img src=x onerror=go()></sup>";
    let html = article(&course(&[("statement.md", statement)]));
    mentions(
        &html,
        &["&lt;script&gt;", "<b>bold</b>", "vector&lt;int&gt;", "open</sup></p>", "Limits"],
    );
    lacks(&html, &["<script", "onclick", "onerror", "<iframe", "<embed", "<img", "aside"]);
    assert_eq!(html.matches("<a ").count(), 1, "only the image on the web is linked: {html}");
}

#[test]
fn a_handout_has_a_page_for_each_translation_and_no_file_that_a_statement_may_not_use() {
    let statement = "![](tests/plot.svg) ![](../../outside.svg) ![](out.svg) ![](in.svg) \
        ![](up/outside.svg) [a](notes.txt) ![](%2e%2e/%2e%2e/outside.svg) ![](gone.png)\n\n\
        $x^$ $n \\le 9 $";
    let course = course(&[
        ("statement.md", statement),
        ("statement.th.md", "# ผลบวก\n\n<img src=\"img/thai.svg\">"),
        ("img/thai.svg", "<svg/>"),
        ("statement.old.md", "SECRET"),
        ("tests/plot.svg", "SECRET"),
        ("notes.txt", "SECRET"),
    ]);
    course.write("outside.svg", "SECRET");
    for (target, link) in
        [("../../outside.svg", "out.svg"), ("notes.txt", "in.svg"), ("../..", "up")]
    {
        symlink(target, course.path(&format!("problems/sum/{link}"))).unwrap();
    }
    assert_eq!(run(&course, &["pack", "--language", "th"], &[]).status, 0);
    mentions(&course.read("handout/index.html"), &["sum/statement.th.html\" lang=\"th\">ผลบวก"]);
    let thai_page = course.read("handout/problems/sum/statement.th.html");
    mentions(&thai_page, &["<html lang=\"th\">", "base64,PHN2Zy8+", "href=\"statement.html\""]);
    assert_eq!(course.read("handout/problems/sum/img/thai.svg"), "<svg/>");
    lacks(&course.read("handout/problems/sum/statement.html"), &["base64"]);
    let search = Ran::of(course.program("grep").args(["-R", "SECRET", "handout"]));
    assert_eq!((search.status, search.stdout.as_str()), (1, ""));

    let verified = course.judge(&["verify", "--json"]).json();
    mentions(
        &verified["problems"][0]["findings"].to_string(),
        &[
            "`tests/plot.svg` leads among the tests",
            "`out.svg` leads outside",
            "`in.svg` is not a picture",
            "`gone.png` is missing",
            "`x^` cannot be read",
            "`n \\\\le 9 ` is shown as text",
            "statement.old.md names no language",
        ],
    );
    assert_eq!(verified["ok"], true, "{verified:#}");

    symlink("notes.txt", course.path("problems/sum/statement.de.md")).unwrap();
    course.judge(&["pack", "--out", "again"]).refused(&["statement.de.md is a link"]);
}

#[test]
fn the_option_or_else_the_locale_chooses_the_translation() {
    let course = course(&[
        ("statement.md", "Plain"),
        ("statement.th.md", "Thai"),
        ("statement.zh.md", "Chinese"),
        ("statement.zh-TW.md", "Taiwanese"),
    ]);
    let shows = |flags: &[&str], variables: &[(&str, &str)], word: &str| {
        mentions(&run(&course, &[&["show", "sum"], flags].concat(), variables).stdout, &[word]);
    };
    shows(&[], &[("LANG", "th_TH.UTF-8")], "Thai");
    shows(&[], &[("LANG", "th_TH.UTF-8"), ("LC_ALL", "C")], "Plain");
    shows(&[], &[("LANG", "th_TH.UTF-8"), ("LC_MESSAGES", "zh_TW.UTF-8")], "Taiwanese");
    shows(&[], &[("LANG", "th_TH.UTF-8"), ("LANGUAGE", "de:zh_CN")], "Chinese");
    shows(&[], &[("LANGUAGE", "en_GB:th")], "Plain");
    shows(&["--language", "ZH-tw"], &[("LANG", "th_TH")], "Taiwanese");
    course.judge(&["show", "sum", "--language", "de"]).refused(&["`de`", "en, th, zh, zh-TW"]);
    for name in ["statement.md", "statement.zh.md", "statement.zh-TW.md"] {
        std::fs::remove_file(course.path(&format!("problems/sum/{name}"))).unwrap();
    }
    shows(&[], &[("LANG", "de_DE")], "Thai");
}

#[test]
fn the_terminal_wraps_thai_and_chinese_by_width_and_reads_formulas_as_text() {
    let (thai, chinese) = ("โปรแกรมที่อ่านข้อมูล".repeat(12), "给定一个字符串，\n".repeat(12));
    let statement =
        format!("{thai}\n\n{chinese}\n$n \\le 2 \\cdot 10^5$, 2<sup>31</sup> ![A tree](t.png)");
    let shown = run(&course(&[("statement.md", &statement)]), &["show", "sum"], &[]).stdout;
    mentions(&shown, &["n ≤ 2·10⁵, 2³¹ [Image: A tree (t.png)]"]);
    let split_table = "<table>\n<tr><td>one</td></tr>\n\n<tr><td>two</td></tr>\n</table>";
    mentions(
        &course(&[("statement.md", split_table)]).judge(&["show", "sum"]).stdout,
        &["one two"],
    );
    mentions(&shown.replace('\n', ""), &[&thai, &chinese.replace('\n', "")]);
    for line in shown.lines() {
        assert!(textwrap::core::display_width(line) <= 100, "{line}");
        assert!(!line.starts_with('，'), "{line}");
        if line.contains("โปรแกรม") {
            let words = ["โปรแกรม", "ที่", "อ่าน", "ข้อมูล"];
            assert!(words.iter().any(|word| line.starts_with(word)), "{line}");
        }
    }
}

#[test]
fn translations_and_formulas_survive_an_export_and_an_import() {
    let files = [
        ("statement.md", "Addera $a_1 \\le 9$, $\\input{x}$.\n\n<!-- language: sv -->\n"),
        ("statement.th.md", "# ผลบวก\n\nหา $a+b$\n"),
    ];
    let course = course(&files);
    course.write("problems/sum/tests/sample-1.in", "2 3\n");
    course.write("reference/sum.c", c(SOLVE));
    assert_eq!(course.judge(&["export", "sum"]).status, 0);
    let latex = course.read("sum/problem_statement/problem.sv.tex");
    mentions(&latex, &["Addera $a_1 \\le 9$", "\\textbackslash{}input"]);
    mentions(&course.read("sum/problem_statement/problem.th.tex"), &["\\problemname{ผลบวก}"]);
    let imported = course.judge(&["import", "sum", "--id", "back"]);
    assert_eq!(imported.status, 0, "{}", imported.stderr);
    for (name, text) in files {
        assert_eq!(course.read(&format!("problems/back/{name}")), text);
    }
}
