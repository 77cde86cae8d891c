//! Files as people really save and name them.

use encoding_rs::{BIG5, WINDOWS_874, WINDOWS_1258};

use crate::harness::*;

/// The same text with a byte-order mark, with CRLF, and as PowerShell writes it.
fn forms(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [format!("\u{feff}{text}").into(), text.replace('\n', "\r\n").into(), wide]
}

#[test]
fn every_file_may_be_marked_wide_or_end_its_lines_in_crlf() {
    let files = [
        ("judge.toml", "[limits]\ntime = 2\n".into()),
        ("problems/sum/problem.toml", "title = 'ผลรวม'\n[compare]\nmode = 'exact'\n".into()),
        ("problems/sum/statement.md", "Add *them*.\n\n    a + b\n".into()),
        ("problems/sum/tests/1.in", "one\ntwo\n".repeat(2000)),
        ("problems/sum/tests/1.ans", "16000\n".into()),
        ("sum.c", c("int n = 0; while (getchar() != EOF) n++;\nprintf(\"%d\\n\", n);")),
    ];
    for form in 0..3 {
        let course = Course::empty();
        files.iter().for_each(|(path, text)| drop(course.write(path, &forms(text)[form])));
        accepted(&course.report(&["sum.c"]));
        mentions(
            &course.judge(&["show", "sum"]).stdout,
            &["ผลรวม Add them. a + b", "2 s of CPU time"],
        );
    }
}

#[test]
fn comments_may_be_in_a_legacy_code_page() {
    let course = Course::sum("");
    for (page, comment) in
        [(WINDOWS_874, "บวกเลขสองตัว"), (WINDOWS_1258, "tính tông hai sô"), (BIG5, "成功")]
    {
        let saved = |source: String| page.encode(&source).0.into_owned();
        accepted(&course.submit("a.c", saved(c(&format!("// {comment}\n{SOLVE}")))));
        accepted(
            &course.submit("a.rs", saved(format!("// {comment}\nfn main() {{ print!(\"5\") }}"))),
        );
    }
}

#[test]
fn a_binary_problem_keeps_its_bytes() {
    let count = c("int n = 0; while (getchar() != EOF) n++; printf(\"%d\", n);");
    for (settings, verdict) in [("binary = true", "AC"), ("", "WA")] {
        let course = Course::sum(settings);
        course.write("problems/sum/tests/1.in", b"\xEF\xBB\xBF\r\n");
        expect(&course.submit("a.c", &count), verdict, "");
    }
}

#[test]
fn the_files_name_picks_the_problem_however_it_is_spelt() {
    let course = Course::sum("");
    course.problem("find-all", "", &[("1", "2 3\n", "5\n")]);
    for name in
        ["Find_All.CPP", "findall.cpp", "find-all (1).cpp", "find-all-2.cpp", "find-all.cpp.txt"]
    {
        course.write(name, "extern \"C\" int puts(const char *); int main() { puts(\"5\"); }");
        let report = course.report(&[name]);
        accepted(&report);
        assert_eq!((text(&report["problem"]), text(&report["language"])), ("find-all", "cpp"));
    }
}

#[test]
fn a_file_name_is_never_an_option_or_a_command() {
    let course = Course::sum("");
    for name in ["-o.c", "@list.c", "$(touch x); 作业 งาน.c", "bài tập/-v.c"] {
        accepted(&course.submit(name, c(SOLVE)));
    }
    accepted(&course.submit("-bài 1.v2.rs", "fn main() { print!(\"5\") }"));
}

#[test]
fn a_file_past_its_limit_or_of_the_wrong_kind_is_refused() {
    let course = Course::sum("");
    let sparse =
        |path: &str| std::fs::File::create(course.path(path)).unwrap().set_len(1 << 36).unwrap();
    sparse("big.c");
    course.judge(&["test", "sum", "big.c"]).refused(&["big.c is 64 GiB, over the limit of 4 MiB"]);
    assert!(course.program("mkfifo").arg("pipe.c").status().unwrap().success());
    course.judge(&["test", "sum", "pipe.c"]).refused(&["pipe.c is not an ordinary file"]);
    sparse("problems/sum/tests/1.in");
    expect(&course.submit("a.c", c(SOLVE)), "JE", "1.in is 64 GiB, over the limit of 256 MiB");
    sparse("problems/sum/problem.toml");
    course.judge(&["list"]).refused(&["problem.toml is 64 GiB, over the limit of 1 MiB"]);
}
