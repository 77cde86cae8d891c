trait Search {
    fn rfind(&self) -> usize;
}
impl Search for str {
    fn rfind(&self) -> usize {
        self.len()
    }
}
fn find(text: &str) -> Option<usize> {
    text.split_whitespace().map(Search::rfind).find(|length| [5].contains(length))
}
fn main() {
    // The library's `lines` calls its `split_inclusive`.
    let split_inclusive = "str::find seven".lines();
    println!("{}", split_inclusive.filter_map(find).sum::<usize>());
}
