//! The page that draws an algorithm's trace.

use crate::harness::*;
use crate::running::Site;

#[test]
fn each_algorithm_is_drawn_in_the_words_of_the_command() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-1");
    let searches = ["naive", "rabin-karp", "kmp", "boyer-moore", "boyer-moore-full"];
    for algorithm in searches.into_iter().chain(["failure", "z"]) {
        let strings = ["abacaabacab", "acab"];
        let given = &strings[..1 + usize::from(searches.contains(&algorithm))];
        let drawn = course.judge(&[&["explain", algorithm], given].concat()).stdout;
        let address = format!("/explain?algorithm={algorithm}&text=abacaabacab&pattern=acab");
        let page = student.get(&address).text().replace("<strong>", "");
        let reasons: Vec<_> =
            drawn.lines().filter(|line| line.contains(": shift") || line.contains('≠')).collect();
        assert!(!reasons.is_empty(), "{drawn}");
        for line in reasons.into_iter().chain(drawn.lines().last()) {
            mentions(&page, &[line.trim()]);
        }
    }
}

#[test]
fn strings_that_cannot_be_drawn_come_back_as_text_with_what_to_do() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-1");
    let too_long = format!("pattern=a&text={}", "a".repeat(201));
    for (query, status, words) in [
        ("", 200, "Found at position 10"),
        ("text=a&pattern=ab&algorithm=naive", 200, "P is longer than T"),
        ("text=a&algorithm=z&base=x", 200, "z = 1"),
        ("text=%22%3E%3Cscript%3E", 422, "the pattern is empty"),
        (&too_long, 422, "at most 200"),
        ("algorithm=quick", 422, "choose one from the list"),
        ("algorithm=rabin-karp&modulus=0", 422, "from 2 to 2147483647"),
    ] {
        let reply = student.get(&format!("/explain?{query}"));
        assert_eq!(reply.status, status, "{query}");
        mentions(&reply.text(), &[words]);
        assert!(!reply.text().contains("<script>"), "{query}");
    }
}
