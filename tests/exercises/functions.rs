//! Function exercises: the manual's example, C++ and Rust, the diagnoses and handouts.

use std::fs;

use crate::harness::*;
use crate::running::Site;

const KMP: &str = "kmp-functions";

fn in_course(path: &str) -> String {
    fs::read_to_string(in_repository(path)).expect("the file exists")
}

#[test]
fn the_manuals_example_works_and_so_does_its_handout() {
    let course = Course::empty();
    let printed = course.follow("docs/exercises/functions.md");
    mentions(&printed, &["decimal digits of n.\nint digit_sum(long long n) {"]);
    mentions(&course.read("digits.h"), &["int digit_sum"]);
    course.judge(&["start", "digit-sum", "--lang", "cpp"]).refused(&["one of: c, rust"]);
    mentions(&course.judge(&["show", "digit-sum"]).stdout, &["no main", "C or Rust"]);

    // A whole program serves as the reference too.
    let body = "long long n, sum = 0; scanf(\"%lld\", &n); \
                for (; n; n /= 10) sum += n % 10; printf(\"%lld\", sum);";
    course.write("handed-in.c", course.read("reference/digit-sum.c"));
    course.write("reference/digit-sum.c", format!("#include <stdio.h>\nint main() {{ {body} }}"));
    assert!(course.judge(&["verify", "digit-sum", "--json"]).status == 0);

    assert_eq!(course.judge(&["pack", "digit-sum", "--out", "handout"]).status, 0);
    let mut test = course.command(&["test", "--json", "--quick", "digit-sum", "../handed-in.c"]);
    accepted(&Ran::of(test.current_dir(course.path("handout"))).json());
}

#[test]
fn cpp_and_rust_are_told_in_plain_words_what_does_not_fit() {
    let course = Course::empty();
    let cpp = in_course("problems/kmp-functions/solutions/kmp.cpp");
    let cpp = cpp.replace("#include \"kmp.h\"", "");
    let rust = in_course("reference/kmp-functions.rs");
    let wrong = "`failure_function` has the wrong signature";
    let cases = [
        ("value.cpp", cpp.replacen("const std::string &", "std::string ", 1), wrong),
        ("result.cpp", cpp.replacen("vector<int>", "vector<long>", 1), wrong),
        ("main.cpp", format!("{cpp}int main() {{}}"), "remove `main`"),
        ("inside.cpp", format!("namespace mine {{ {cpp} }}"), "`kmp_search` is missing"),
        ("private.rs", rust.replacen("pub fn", "fn", 1), "`failure_function` must be `pub`"),
        ("value.rs", rust.replacen("pattern: &[u8]", "pattern: &Vec<u8>", 1), wrong),
        ("main.rs", format!("{rust}fn main() {{}}"), "remove `main`"),
        ("name.rs", rust.replace("kmp_search", "kmp_serch"), "You have `kmp_serch`"),
    ];
    in_parallel(cases, |(name, source, phrase)| {
        course.write(name, source);
        let report = course.report(&["--quick", KMP, name]);
        expect(&report, "CE", phrase);
        assert!(!text(&report["compile"]["message"]).contains(".grader"), "{report:#}");
    });
}

#[test]
fn a_diagnosis_blames_the_students_line_in_each_language() {
    let course = Course::sum("[limits]\ntime = \"300ms\"");
    let grader = "#include <stdio.h>\nint add(const int *pair);\n\
        int main() { int p[2]; scanf(\"%d %d\", p, p + 1); printf(\"%d\\n\", add(p)); }";
    course.write("problems/sum/grader/grader.c", grader);
    course.write("problems/sum/grader/grader.cpp", grader);
    course.write(
        "problems/sum/grader/grader.rs",
        "mod solution;\nfn main() { println!(\"{}\", solution::add(&[2, 3])); }",
    );
    course.write("problems/sum/starter.rs", "pub fn add(pair: &[i32]) -> i32 { 0 }");
    let cases = [
        ("grader.c", "int add(const int *p) {\nreturn p[1] + p[2] * 0 + p[3];\n}", "outside"),
        ("loop.c", "int add(const int *p) {\nfor (volatile int i = 0; ; i = 1) {}\n}", "loop"),
        ("a.cpp", "int add(const int *p) {\nreturn p[1] + p[2];\n}", "outside"),
        ("a.rs", "pub fn add(p: &[i32]) -> i32 {\np[p.len()]\n}", "index out of bounds"),
    ];
    in_parallel(cases, |(name, source, cause)| {
        course.write(name, source);
        let report = course.report(&["sum", name]);
        let crash = &report["crash"];
        assert!(crash["file"] == name && crash["line"] == 2, "{report:#}");
        mentions(text(&crash["cause"]), &[cause]);
    });
}

#[test]
fn a_known_mistake_is_named_with_a_counterexample() {
    let course = Course::empty();
    let right = in_course("problems/kmp-functions/solutions/kmp.c");
    course.write("a.c", right.replace("j = failure[m - 1]", "j -= m"));
    let report = course.report(&[KMP, "a.c"]);
    assert_eq!(report["counterexample"]["input"], "aaa\naa\n", "{report:#}");
    mentions(text(&report["mistake"]), &["may overlap"]);
}

#[test]
fn a_class_needs_a_starter_from_its_author() {
    let course = Course::sum("");
    course.write("problems/sum/statement.md", "Add.");
    course.write("problems/sum/grader/adder.h", "struct Adder { int add(int a, int b); };");
    let grader = "#include <stdio.h>\n#include \"adder.h\"\n\
        int main() { printf(\"%d\", Adder().add(2, 3)); }";
    course.write("problems/sum/grader/grader.cpp", grader);
    let verified = course.judge(&["verify", "sum", "--json"]);
    assert_eq!(verified.status, 1);
    mentions(&verified.stdout, &["C++ has no starter", "starter.cpp"]);

    let starter = "#include \"adder.h\"\nint Adder::add(int a, int b) { return a + b; }";
    course.write("problems/sum/starter.cpp", starter);
    assert_eq!(course.judge(&["verify", "sum"]).status, 0);
    accepted(&course.submit("a.cpp", starter));
    expect(&course.submit("a.cpp", ""), "CE", "`Adder::add(int, int)` is used");
}

/// `sum` with a grader in C, which warns and searches with the library.
fn with_c_grader(settings: &str) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.problem("sum", settings, &[("sample-1", "2 3\n", "5\n")]);
    let grader = "#include <stdio.h>\n#include <string.h>\nint add(int a, int b);\n\
        int main() { char s[9]; int a, b; unused: fgets(s, 9, stdin); sscanf(s, \"%d\", &a);\n\
        sscanf(strstr(s, \" \"), \"%d\", &b); printf(\"%d\", add(a, b)); }";
    course.write("problems/sum/grader/grader.c", grader);
    course
}

const ADD: &str = "int add(int a, int b) { return a + b; }";

#[test]
fn the_site_offers_the_graders_languages_and_judges_and_tries_a_function() {
    let course = with_c_grader("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let page = student.get("/problems/sum").text();
    mentions(&page, &["int add(int a, int b) {"]);
    assert!(!page.contains("value=\"rust\""), "{page}");

    let id = student.submit("sum", ADD);
    assert_eq!(student.done(id)["verdict"], "AC");
    assert!(!student.get(&format!("/submissions/{id}")).text().contains("fgets"));
    let form = [("language", "c"), ("source", "int add(int a, int b) { return 41 + a; }")];
    let trial = student.upload("/problems/sum/run", &form, &[]).header("location").to_string();
    wait_until("it has run", || student.get(&format!("{trial}/result")).text().contains("got"));
}

#[test]
fn forbidden_calls_and_warnings_count_only_in_the_students_code() {
    let course = with_c_grader(
        "forbid = { c = ['strstr'], rust = ['str::find'] }\n\
         groups = [{ name = 'quiet', points = 100, demands = ['no-warning'] }]",
    );
    let grader = "mod solution;\nconst ADD: fn(a: i32) -> i32 = solution::add;\n\
        fn main() { println!(\"{}\", ADD(\"ab\".find('b').unwrap() as i32)); }";
    course.write("problems/sum/grader/grader.rs", grader);
    let own = "int strstr_calls;\nint add(int a, int b) { int strstr = a; return strstr + b; }";
    accepted(&course.submit("a.c", own));
    accepted(&course.submit("a.rs", "pub fn add(find: i32) -> i32 { find + 4 }"));
    let calls = "\nint add(int a, int b) { return strstr(\"a\", \"a\") ? 5 : a + b; }";
    expect(&course.submit("a.c", calls), "CE", "a.c:2: error: this problem forbids `strstr`");
    let calls = "\npub fn add(a: i32) -> i32 { \"abcde\".find('e').unwrap() as i32 + a }";
    expect(&course.submit("a.rs", calls), "CE", "a.rs:2: error: this problem forbids `str::find`");
}
