//! Sources and settings for `sum`, the problem that most tests use.

/// Statements that solve the problem `sum`.
pub const SOLVE: &str =
    r#"{ long a, b; if (scanf("%ld %ld", &a, &b) == 2) printf("%ld\n", a + b); }"#;

/// The input of `sum`, described, and a reference for it.
pub const TWO_NUMBERS: &str = "input = [
    { name = 'a', type = 'integer', range = [0, 1000] },
    { name = 'b', type = 'integer', range = [0, 'a + 5'], same_line = true },
]";
pub const REFERENCE: &str = "fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    println!(\"{}\", input.split_whitespace().map(|n| n.parse::<i64>().unwrap()).sum::<i64>());
}";

/// A C program with `body` as its `main`, and the usual headers.
pub fn c(body: &str) -> String {
    let prelude = include_str!("../../programs/prelude.h");
    format!("{prelude}\nint main(void) {{\n{body}\nreturn 0;\n}}\n")
}
