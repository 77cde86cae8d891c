macro_rules! has {
    ($text:expr) => {
        $text.contains("b") // str::contains
    };
}
extern "C" {
    fn strstr(text: *const u8, pattern: *const u8) -> *const u8;
}
fn apply(search: impl Fn(&str, char) -> Option<usize>) -> Option<usize> {
    search("ab", 'b')
}
fn main() {
    let text = String::from("ab");
    println!("{:?}", text.find("b")); // str::find
    println!("{:?}", str::find(&text, 'b')); // str::find
    println!("{:?}", apply(|text, _| text.split("b").next().map(str::len))); // str::split
    println!("{:?}", Some("b").map(|b| text.rfind(b))); // str::rfind
    println!("{:?}", unsafe { strstr(b"a\0".as_ptr(), b"a\0".as_ptr()) }); // strstr
    println!("{}", has!(text));
}
