//! Simple mathematics as plain text, since a terminal sets no formulas.

use super::{braced, command, symbols};

/// Also what keeps the recursion shallow.
const LONGEST: usize = 400;

/// `None` if the formula holds anything that plain text might misstate.
pub fn as_text(formula: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), Some(formula).filter(|it| it.len() <= LONGEST)?);
    while let Some(character) = rest.chars().next() {
        if let Some((inside, after)) = braced(rest).filter(|_| character == '{') {
            let inside = as_text(inside)?;
            let is_script = text.ends_with(['^', '_']);
            // `2^{n}k` must not read as `2^nk`.
            let is_clear = inside.chars().all(char::is_alphanumeric)
                && !after.starts_with(char::is_alphanumeric);
            text += &if is_script && !is_clear { format!("({inside})") } else { inside };
            rest = after;
            continue;
        }
        rest = &rest[character.len_utf8()..];
        match character {
            '{' | '}' | '&' | '%' => return None,
            '~' => text.push(' '),
            '\\' => {
                let name;
                (name, rest) = command(rest);
                match name {
                    "," | ";" | ":" | " " | "quad" => text.push(' '),
                    "!" | "left" | "right" | "text" | "textrm" | "texttt" | "mathrm" | "mathtt"
                    | "mathit" => {}
                    "{" | "}" | "%" | "#" | "$" | "min" | "max" | "log" | "gcd" => text += name,
                    "lt" => text.push('<'),
                    "gt" => text.push('>'),
                    "bmod" => text += "mod",
                    _ => text.push(symbols().find(|(known, _)| *known == name)?.1),
                }
            }
            _ => text.push(character),
        }
    }
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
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
