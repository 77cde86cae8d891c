// Wrong: match_indices skips occurrences that overlap.
fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let lines: Vec<&str> = input.lines().collect();
    let found: Vec<String> = lines[0].match_indices(lines[1]).map(|m| m.0.to_string()).collect();
    println!("{}\n{}", found.len(), found.join(" "));
}
