//! Runs KMP on the pattern itself, one comparison a step, with plain `print!`.

fn main() -> std::io::Result<()> {
    let input = std::io::read_to_string(std::io::stdin())?;
    let pattern = input.trim().as_bytes();

    let mut failure = vec![0; pattern.len()];
    let (mut i, mut j) = (1, 0);
    while i < pattern.len() {
        if pattern[i] == pattern[j] {
            j += 1;
            failure[i] = j;
            i += 1;
        } else if j > 0 {
            j = failure[j - 1];
        } else {
            i += 1;
        }
    }

    for border in failure {
        print!("{border} ");
    }
    println!();
    Ok(())
}
