//! The Z algorithm as two cases, copy or compare, with plain `print!`.

fn main() -> std::io::Result<()> {
    let input = std::io::read_to_string(std::io::stdin())?;
    let s = input.trim().as_bytes();
    let n = s.len();

    let mut z = vec![n; n];
    let (mut left, mut right) = (0, 0);
    for i in 1..n {
        if i < right && z[i - left] < right - i {
            z[i] = z[i - left];
        } else {
            (left, right) = (i, right.max(i));
            while right < n && s[right] == s[right - left] {
                right += 1;
            }
            z[i] = right - left;
        }
    }

    for length in z {
        print!("{length} ");
    }
    println!();
    Ok(())
}
