//! In Rust.

use crate::length::*;

/// A program with the word in `s` and its length in `n`, which it prints after `body`.
fn in_rust(body: &str) -> String {
    format!(
        "fn main() {{\nlet mut s = String::new();\nstd::io::stdin().read_line(&mut s).unwrap();\n\
         let s = s.trim();\nlet mut n = s.len();\n{body}\nprintln!(\"{{n}}\");\n}}\n"
    )
}

#[test]
fn an_endless_loop_is_found_in_a_thread_too() {
    let source = in_rust(
        "let letters = s.as_bytes().to_vec();
        std::thread::spawn(move || {
            let mut at = 0;
            while at < letters.len() { // here
                if letters[at] == b'a' {
                    at += 1;
                }
            }
        }).join().unwrap();",
    );
    never_ends(&blames(&course(""), ("a.rs", &source), ("TLE", "crash"), &["this loop"]), "b\n");
}

#[test]
fn a_slow_library_call_is_named_on_the_students_line() {
    let cases = [
        ("for i in 0..n {\nif s.chars().nth(i) == Some('c') { n += 1; } // here\n}", "`nth`"),
        (
            "let mut queue = s.as_bytes().to_vec();
            while !queue.is_empty() {
                n += usize::from(queue.remove(0) == 0); // here
            }",
            "moves all that come after",
        ),
    ];
    for (body, habit) in cases {
        is_slow_by_habit(("a.rs", &in_rust(body)), habit);
    }
}

#[test]
fn the_allocation_that_takes_the_memory_is_shown() {
    let source = in_rust("let table = vec![vec![1_u64; 50]; n]; // here\nn = table.len();");
    blames(&course(""), ("a.rs", &source), ("MLE", "crash"), &["most of the memory"]);
}
