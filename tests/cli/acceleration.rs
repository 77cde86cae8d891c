//! Precompiled headers and static links change nothing but the time.

use std::fs;

use crate::harness::*;

const SHOW_HEADERS: &str = "[languages.cpp]\ncompile = ['g++', '-std=gnu++20', '-O2', '-H', '{sources}', '-o', '{binary}']\n";

/// With `-H`, GCC's first line starts with `!` when it takes a precompiled header.
fn precompiled(report: &serde_json::Value) -> bool {
    text(&report["compile"]["message"]).starts_with("! ")
}

fn solution(includes: &str, number: usize) -> String {
    format!("{includes}\nint main() {{ std::cout << 5; }} // {number}\n")
}

#[test]
fn a_header_is_built_once_it_pays_and_changes_nothing() {
    const ALL: &str = "#include <bits/stdc++.h>\n";
    let (quick, plain) = (Course::sum(""), Course::sum(""));
    quick.write("judge.toml", SHOW_HEADERS);
    plain.write("judge.toml", format!("{SHOW_HEADERS}accelerate = false"));
    for student in 0..4 {
        quick.write(&format!("class/{student}/sum.cpp"), solution(ALL, student));
    }
    let results = quick.judge(&["grade", "class", "--json", "-j1"]).json();
    assert!(
        results["students"]
            .as_array()
            .unwrap()
            .iter()
            .all(|student| precompiled(&student["submissions"][0]))
    );

    // It prints what each line could change: a type's size, the debug containers, the optimiser.
    let probe = "signed main() { std::cout << sizeof(int) << ':' << sizeof(std::vector<char>) << ':' << EXTRA; }";
    let extra = "#ifdef __FAST_MATH__\n#define EXTRA 1\n#else\n#define EXTRA 0\n#endif\n";
    for line in
        ["#define int long long\n", "#define _GLIBCXX_DEBUG\n", "#pragma GCC optimize(\"Ofast\")\n"]
    {
        for (start, is_after) in [([line, ALL].concat(), false), ([ALL, line, ALL].concat(), true)]
        {
            let source = [&start, extra, probe].concat();
            let [fast, slow] = [&quick, &plain].map(|course| course.submit("a.cpp", &source));
            assert_eq!((precompiled(&fast), precompiled(&slow)), (is_after, false), "{start}");
            assert_eq!(
                (&fast["verdict"], &fast["tests"][0]["message"]),
                (&slow["verdict"], &slow["tests"][0]["message"]),
                "{start}"
            );
            assert_eq!(fast["verdict"] == "CE", line.contains("long long") && !is_after, "{start}");
        }
    }
}

#[test]
fn separate_includes_get_a_header_that_declares_no_more_than_they_do() {
    let course = Course::sum("");
    course.write("judge.toml", SHOW_HEADERS);
    let used: Vec<_> = (0..4)
        .map(|n| precompiled(&course.submit("a.cpp", solution("#include <iostream>", n))))
        .collect();
    assert_eq!(used, [false, false, false, true]);

    let reordered = course
        .submit("a.cpp", solution("#include <cstdio>\n#include <iostream>\n#include <cstdio>", 0));
    accepted(&reordered);
    assert!(precompiled(&reordered));
    // The first include counts too: without it `abs` cuts its argument short, and `y1` is free.
    for first in ["stdlib.h", "math.h"] {
        let wide =
            "#include <iostream>\nint main() { std::cout << abs(-5000000000) / 1000000000; }";
        let report = course.submit("a.cpp", format!("#include <{first}>\n{wide}"));
        accepted(&report);
        assert!(precompiled(&report));
    }
    let clash = solution("#include <cmath>\n#include <iostream>\nlong y1;", 0);
    assert_eq!(course.submit("a.cpp", clash)["verdict"], "CE");
    assert_eq!(
        course.submit("a.cpp", solution("#include <iostream>\nstd::map<int, int> m;", 0))["verdict"],
        "CE"
    );
    assert_eq!(course.submit("a.cpp", solution("#include <cstdio>", 0))["verdict"], "CE");

    let entries = fs::read_dir(course.cache().join("entries")).unwrap().flatten();
    let header = entries.max_by_key(|entry| entry.metadata().unwrap().len()).unwrap().path();
    let mut bytes = fs::read(&header).unwrap();
    bytes[1 << 20..2 << 20].fill(0xFF);
    fs::write(header, bytes).unwrap();
    accepted(&course.submit("a.cpp", solution("#include <iostream>", 9)));
}

/// Prints 5 if it was linked statically.
const IS_STATIC: &str =
    "extern char _DYNAMIC[] __attribute__((weak)); puts(_DYNAMIC ? \"dynamic\" : \"5\");";

#[test]
fn programs_are_linked_statically_unless_that_is_off_or_cannot_work() {
    let course = Course::sum("");
    accepted(&course.submit("a.c", c(IS_STATIC)));
    for setting in [
        "accelerate = false",
        "compile = ['gcc', '-Wl,--no-as-needed', '-l:libm.so.6', '{sources}', '-o', '{binary}']",
    ] {
        course.write("judge.toml", format!("[languages.c]\n{setting}"));
        expect(&course.submit("a.c", c(IS_STATIC)), "WA", "dynamic");
    }
}

#[test]
fn a_students_own_strlen_does_not_replace_the_librarys() {
    let source = "int puts(const char *); unsigned long strlen(const char *s) { return 0; }
        int main() { const char *volatile five = \"5\"; puts(five); }";
    accepted(&Course::sum("").submit("a.c", source));
}
