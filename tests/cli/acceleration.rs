//! Precompiled headers and static links change nothing but the time.

use std::fs::{self, File, FileTimes};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde_json::Value;

use crate::harness::*;

const SHOW_HEADERS: &str = "[languages.cpp]
compile = ['g++', '-std=gnu++20', '-O2', '-H', '{sources}', '-o', '{binary}']
";

/// Prints what a macro or a pragma above it can change: a type's size, the debug containers, the
/// optimiser and its macro. It also prints where it is.
const PROBE: &str = r#"
#ifndef __FAST_MATH__
#define __FAST_MATH__ 0
#endif
__attribute__((noinline)) double round_trip(double x) { return x + 1e20 - 1e20; }
signed main() {
    volatile double one = 1;
    printf("%zu:%zu:", sizeof(int), sizeof(std::vector<char>));
    printf("%g:%d:%d", round_trip(one), __FAST_MATH__, __LINE__);
}"#;

/// A course whose compiler says which headers it reads.
fn course_showing_headers(settings: &str) -> Course {
    let course = Course::sum("");
    course.write("judge.toml", format!("{SHOW_HEADERS}{settings}"));
    course
}

/// With `-H`, GCC's first line starts with `!` when it takes a precompiled header.
fn precompiled(report: &Value) -> bool {
    text(&report["compile"]["message"]).starts_with("! ")
}

/// A right solution, which `number` makes new to the cache.
fn solution(preamble: &str, number: usize) -> String {
    format!("{preamble}\nint main() {{ __builtin_puts(\"5\"); }} // {number}\n")
}

/// Submits `count` solutions, and says which of them had a precompiled header.
fn submit_again(course: &Course, preamble: &str, count: usize) -> Vec<bool> {
    let submit = |number| precompiled(&course.submit("a.cpp", solution(preamble, number)));
    (0..count).map(submit).collect()
}

/// Asserts that a source which ends in [`PROBE`] takes a header, and prints what it prints when it
/// is built plainly.
#[track_caller]
fn assert_same_as_plain(course: &Course, start: &str) {
    let source = format!("{start}{PROBE}");
    let quick = course.submit("a.cpp", &source);
    let plain = course_showing_headers("accelerate = false").submit("a.cpp", &source);
    assert!(precompiled(&quick) && !precompiled(&plain), "{quick:#}");
    expect(&quick, "WA", text(&plain["tests"][0]["message"]));
}

/// The cache's entries that are precompiled headers.
fn stored_headers(course: &Course) -> Vec<PathBuf> {
    let is_header = |path: &PathBuf| {
        let mut magic = [0; 4];
        let read = File::open(path).and_then(|mut file| std::io::Read::read(&mut file, &mut magic));
        read.is_ok() && &magic == b"gpch"
    };
    let entries = fs::read_dir(course.cache().join("entries")).expect("a cache").flatten();
    entries.map(|entry| entry.path()).filter(is_header).collect()
}

#[test]
fn a_class_gets_the_whole_library_precompiled_and_no_program_changes() {
    const ALL: &str = "#include <bits/stdc++.h>\n";
    let course = course_showing_headers("");
    for student in 0..4 {
        course.write(&format!("class/{student}/sum.cpp"), solution(ALL, student));
    }
    let results = course.grade(&["class", "-j1"]);
    let students = results["students"].as_array().unwrap();
    assert_eq!(students.iter().filter(|row| precompiled(&row["submissions"][0])).count(), 4);

    let after_the_include = "#include \"bits/stdc++.h\"\n#define _GLIBCXX_DEBUG
        #pragma GCC optimize(\"Ofast\")\n#include <bits/stdc++.h>\n#define int long long\n";
    assert_same_as_plain(&course, after_the_include);

    // The header leaves this function out, so only the plain command links it.
    let zeta = "int main() { std::cout << int(std::riemann_zetaf(2) * 3.1); }";
    let report = course.submit("a.cpp", format!("{ALL}{zeta}"));
    accepted(&report);
    assert!(!precompiled(&report));

    // `vector` finds this overload only if it is instantiated after it, and then cannot compile.
    let overload = "namespace __gnu_cxx {
            void operator-(std::vector<int>::iterator, std::vector<int>::iterator) = delete;
        }
        int main() { std::vector<int>().push_back(1); }";
    expect(&course.submit("a.cpp", format!("{ALL}{overload}")), "CE", "");
}

#[test]
fn separate_includes_get_a_header_that_declares_no_more_than_they_do() {
    let course = course_showing_headers("");
    assert_eq!(submit_again(&course, "#include <iostream>", 4), [false, false, false, true]);

    // The first include counts too: without it `abs` cuts its argument short, and `y1` is free.
    let wide = "#include <stdlib.h>\n#include <iostream>\n#include <stdlib.h>
        int main() { std::cout << abs(-5000000000) / 1000000000; }";
    let report = course.submit("a.cpp", wide);
    accepted(&report);
    assert!(precompiled(&report));
    for wrong in [
        "#include <cmath>\n#include <iostream>\nlong y1;",
        "#include <iostream>\nstd::map<int, int> m;",
        "#include <cstdio>\nauto &out = std::cout;",
        "#define int long long\n#include <iostream>\n#undef int",
    ] {
        assert_eq!(course.submit("a.cpp", solution(wrong, 0))["verdict"], "CE", "{wrong}");
    }

    let [header] = &stored_headers(&course)[..] else { panic!("there should be one header") };
    let mut bytes = fs::read(header).unwrap();
    bytes[1 << 20..2 << 20].fill(0xFF);
    fs::write(header, bytes).unwrap();
    accepted(&course.submit("a.cpp", solution("#include <iostream>", 9)));
}

#[test]
fn a_preamble_that_keeps_coming_is_precompiled_with_its_macros_and_pragmas() {
    const PREAMBLE: &str = "#pragma GCC optimize(\"Ofast\")\n#define _GLIBCXX_DEBUG
        #define HALF(x) x / 0\n#include <cstdio>\n#include <vector>\n";
    let course = course_showing_headers("");
    assert_eq!(submit_again(&course, PREAMBLE, 5), [false, false, false, false, true]);
    assert_same_as_plain(&course, &format!("// Another student\n\n{PREAMBLE}"));

    let other_macro = PREAMBLE.replace("DEBUG", "ASSERTIONS");
    assert_eq!(submit_again(&course, &other_macro, 1), [false]);

    // A warning must name the line of the student's macro, so the plain command gives it.
    let divides_by_zero = format!("{PREAMBLE}int half() {{ return HALF(4); }}");
    assert_eq!(submit_again(&course, &divides_by_zero, 1), [false]);
}

#[test]
fn preambles_take_a_bounded_share_of_the_cache_and_an_idle_one_makes_way() {
    let course = course_showing_headers("");
    let preamble = |name: &str| format!("#define {name}\n#include <initializer_list>");
    assert!(submit_again(&course, &preamble("FIRST"), 5)[4]);
    let [first] = &stored_headers(&course)[..] else { panic!("there should be one header") };

    // In a cache of this size the first header alone fills the share of preambles.
    let limit = format!("{} KiB", 4 * fs::metadata(first).unwrap().len() / 1024);
    let submit_second = |number| {
        course.write("a.cpp", solution(&preamble("SECOND"), number));
        let mut command = course.command(&["test", "--json", "sum", "a.cpp"]);
        precompiled(&Ran::of(command.env("JUDGE_CACHE_LIMIT", &limit)).json())
    };
    // These are built with the usual limit, so that their programs do not crowd the header out.
    assert_eq!(submit_again(&course, &preamble("SECOND"), 4), [false; 4]);
    remove_programs(&course);
    assert!(!submit_second(4));

    let yesterday = SystemTime::now() - Duration::from_hours(24);
    File::open(first).unwrap().set_times(FileTimes::new().set_accessed(yesterday)).unwrap();
    assert!(submit_second(5));
    assert!(!first.exists());
}

/// Leaves the cache its headers and its small records, and has it count them afresh.
fn remove_programs(course: &Course) {
    for entry in fs::read_dir(course.cache().join("entries")).expect("a cache").flatten() {
        let is_program = fs::read(entry.path()).is_ok_and(|bytes| bytes.starts_with(b"\x7fELF"));
        if is_program || entry.file_name() == "ledger" {
            fs::remove_file(entry.path()).expect("our file");
        }
    }
}

/// Prints 5 if it was linked statically.
const IS_STATIC: &str =
    "extern char _DYNAMIC[] __attribute__((weak)); puts(_DYNAMIC ? \"dynamic\" : \"5\");";

#[test]
fn programs_are_linked_statically_unless_that_is_off_or_cannot_work() {
    let course = Course::sum("");
    accepted(&course.submit("a.c", c(IS_STATIC)));
    // Neither name reaches the C library: one it does not use, and the other is mangled.
    let own_names = "#include <cstdio>\nint count;\nint strlen(int n) { return n; }";
    accepted(&course.submit("a.cpp", format!("{own_names}\nint main() {{ {IS_STATIC} }}")));
    for setting in [
        "accelerate = false",
        "compile = ['gcc', '-Wl,--no-as-needed', '-l:libm.so.6', '{sources}', '-o', '{binary}']",
    ] {
        course.write("judge.toml", format!("[languages.c]\n{setting}"));
        expect(&course.submit("a.c", c(IS_STATIC)), "WA", "dynamic");
    }
}

#[test]
fn a_students_own_function_or_variable_does_not_replace_the_librarys() {
    let course = Course::sum("");
    let main = "int main() { const char *volatile five = \"5\"; puts(five); }";
    // glibc declares only the first as hidden, so lld reports the two in different tables.
    for own in ["unsigned long strlen(const char *s) { return 0; }", "int malloc = 1;"] {
        let declarations = format!("{own}\nint puts(const char *);");
        let in_cpp = format!("extern \"C\" {{ {declarations} }}\n{main}");
        accepted(&course.submit("a.c", format!("{declarations}\n{main}")));
        accepted(&course.submit("a.cpp", in_cpp));
    }
}
