// Right: the Z algorithm.
fn main() {
    let line = std::io::stdin().lines().next().unwrap().unwrap();
    let s = line.as_bytes();
    let mut z = vec![0; s.len()];
    z[0] = s.len();
    let (mut left, mut right) = (0, 0);
    for i in 1..s.len() {
        if i < right {
            z[i] = z[i - left].min(right - i);
        }
        while i + z[i] < s.len() && s[z[i]] == s[i + z[i]] {
            z[i] += 1;
        }
        if i + z[i] > right {
            (left, right) = (i, i + z[i]);
        }
    }
    let words: Vec<String> = z.iter().map(usize::to_string).collect();
    println!("{}", words.join(" "));
}
