//! The generator of `substring-equality`.

use crate::harness::Program;

#[test]
fn each_shape_asks_about_both_equal_and_unequal_substrings_where_it_can() {
    let queries = Program::compile("problems/substring-equality/generators/queries.rs");
    for (shape, start, some_equal, some_unequal) in [
        ("one-letter", "aaaaaaaa", true, false),
        ("last-letter", "aaaaaaaa", true, true),
        ("middle-letter", "aaaaaaaa", false, true),
        ("periodic", "abaababa", true, true),
        ("fibonacci", "abaababaabaaba", true, true),
        ("thue-morse", "abbabaab", true, true),
        ("random", "", true, true),
    ] {
        let output = queries.run(&[shape, "100", "200", "1"], "");

        let test = String::from_utf8(output.stdout).unwrap();
        let lines: Vec<&str> = test.lines().collect();
        let string = lines[0];
        assert!(string.starts_with(start), "{shape}: {string}");
        assert_eq!((string.len(), lines[1], lines.len()), (100, "200", 202), "{shape}");
        let mut answers = Vec::new();
        for line in &lines[2..] {
            let query: Vec<usize> = line.split(' ').map(|word| word.parse().unwrap()).collect();
            if query[0] != query[1] {
                answers.push(string[query[0]..][..query[2]] == string[query[1]..][..query[2]]);
            }
        }
        assert_eq!(answers.contains(&true), some_equal, "{shape}");
        assert_eq!(answers.contains(&false), some_unequal, "{shape}");
    }
}
