//! Rabin-Karp modulo a prime so large that a hit needs no confirming, with plain
//! `print!`.

const MODULUS: u64 = (1 << 61) - 1;
const BASE: u64 = 1_181_783_497_276_652_981;

fn multiply(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(MODULUS)) as u64
}

fn append(hash: u64, character: u8) -> u64 {
    (multiply(hash, BASE) + u64::from(character)) % MODULUS
}

fn main() -> std::io::Result<()> {
    let lines: Vec<String> = std::io::stdin().lines().collect::<Result<_, _>>()?;
    let (text, pattern) = (lines[0].as_bytes(), lines[1].as_bytes());
    let m = pattern.len();

    let wanted = pattern.iter().copied().fold(0, append);
    let power = (0..m).fold(1, |power, _| multiply(power, BASE));

    let mut positions = Vec::new();
    let mut window = 0;
    for (i, &character) in text.iter().enumerate() {
        window = append(window, character);
        if i >= m {
            window = (window + MODULUS - multiply(power, text[i - m].into())) % MODULUS;
        }
        if i + 1 >= m && window == wanted {
            positions.push(i + 1 - m);
        }
    }

    println!("{}", positions.len());
    for position in positions {
        print!("{position} ");
    }
    println!();
    Ok(())
}
