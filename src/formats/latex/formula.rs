//! Turns simple mathematics into plain text, since a terminal cannot typeset formulas.

use super::symbols;
use super::syntax::{take_braced, take_character, take_command_name};

/// The most bytes in a formula to convert, which also bounds the recursion.
const LONGEST: usize = 400;

/// Returns `None` if the formula holds anything that plain text might misstate.
pub fn as_text(formula: &str) -> Option<String> {
    if formula.len() > LONGEST {
        return None;
    }
    let mut text = String::new();
    let mut rest = formula;
    while !rest.is_empty() {
        if rest.starts_with('{') {
            let group = as_text(take_braced(&mut rest)?)?;
            let is_sub_or_superscript = text.ends_with(['^', '_']);
            // Without parentheses, `2^{n+1}` would read as `2^n+1`, and `2^{n}k` as `2^nk`.
            let has_clear_end = group.chars().all(char::is_alphanumeric)
                && !rest.starts_with(char::is_alphanumeric);
            let needs_parentheses = is_sub_or_superscript && !has_clear_end;
            text += &if needs_parentheses { format!("({group})") } else { group };
            continue;
        }
        match take_character(&mut rest) {
            "}" | "&" | "%" => return None,
            "~" => text.push(' '),
            "\\" => text += &command_as_text(take_command_name(&mut rest))?,
            character => text += character,
        }
    }
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn command_as_text(name: &str) -> Option<String> {
    let text = match name {
        "," | ";" | ":" | " " | "quad" => " ",
        "!" | "left" | "right" | "text" | "textrm" | "texttt" | "mathrm" | "mathtt" | "mathit" => {
            ""
        }
        "{" | "}" | "%" | "#" | "$" | "min" | "max" | "log" | "gcd" => name,
        "lt" => "<",
        "gt" => ">",
        "bmod" => "mod",
        _ => return symbols::math_character(name).map(String::from),
    };
    Some(text.into())
}

#[cfg(test)]
mod tests {
    use super::as_text;

    #[test]
    fn simple_formulas_become_text_and_others_do_not() {
        assert_eq!(
            as_text(r"1 \le a_{i+1} \leq 2\,000 \cdot 10^{15}").unwrap(),
            "1 ≤ a_(i+1) ≤ 2 000 · 10^15"
        );
        assert_eq!(as_text("2^{n}k").unwrap(), "2^(n)k");
        assert_eq!(as_text(r"\frac{a}{b}"), None);
    }
}
