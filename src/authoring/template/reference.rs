//! The reference solution: what it prints is the answer.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut words = input.split_whitespace().map(|word| word.parse::<i64>().unwrap());
    let n = words.next().unwrap() as usize;
    let numbers: Vec<i64> = words.take(n).collect();

    println!("{}", numbers.iter().max().unwrap());
}
