//! Reads the qualified name in a C++ symbol, as the Itanium ABI mangles it. The parameters' types
//! come after the name, and are never read: they are where a new compiler surprises a demangler.

/// Its namespaces, classes and function, up to any constructor or operator. `None` unless it is in
/// `std` or another reserved namespace.
pub fn library_path(symbol: &str) -> Option<Vec<&str>> {
    let mut reader = Reader(symbol.strip_prefix("_Z")?);
    let is_nested = reader.take("N");
    reader.0 = reader.0.trim_start_matches(['r', 'V', 'K', 'R', 'O']);
    let abbreviations: [(&str, &[&str]); 7] = [
        ("St", &["std"]),
        ("Sa", &["std", "allocator"]),
        ("Sb", &["std", "string"]),
        ("Ss", &["std", "string"]),
        ("Si", &["std", "istream"]),
        ("So", &["std", "ostream"]),
        ("Sd", &["std", "iostream"]),
    ];
    let abbreviation = abbreviations.into_iter().find(|(code, _)| reader.take(code));
    let mut path = abbreviation.map_or(Vec::new(), |(_, path)| path.to_vec());
    while let Some(identifier) = reader.component() {
        path.push(identifier);
        if !is_nested {
            break;
        }
    }
    let is_library = path.len() > 1 && (path[0] == "std" || path[0].starts_with("__"));
    is_library.then_some(path)
}

/// What is left of a symbol.
struct Reader<'a>(&'a str);

/// A part of a template's arguments that an `E` will end.
enum Open {
    Lambda,
    Literal,
    Other,
}

impl<'a> Reader<'a> {
    fn take(&mut self, start: &str) -> bool {
        self.0.strip_prefix(start).map(|rest| self.0 = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let mut characters = self.0.chars();
        let next = characters.next();
        self.0 = characters.as_str();
        next
    }

    fn skip_through(&mut self, end: char) -> Option<()> {
        self.0.split_once(end).map(|(_, rest)| self.0 = rest)
    }

    /// A length, and that many bytes.
    fn identifier(&mut self) -> Option<&'a str> {
        let (length, rest) = self.0.split_at(self.0.find(|c: char| !c.is_ascii_digit())?);
        let (identifier, rest) = rest.split_at_checked(length.parse().ok()?)?;
        self.0 = rest;
        Some(identifier)
    }

    /// The next identifier, past the tags and the template arguments of the one before.
    fn component(&mut self) -> Option<&'a str> {
        while self.take("B") {
            self.identifier()?;
        }
        if self.take("I") {
            self.skip_arguments()?;
        }
        // This marks internal linkage.
        self.take("L");
        self.identifier()
    }

    fn skip_arguments(&mut self) -> Option<()> {
        let mut open = vec![Open::Other];
        while let Some(innermost) = open.last() {
            if self.0.starts_with(|c: char| c.is_ascii_digit()) {
                match innermost {
                    Open::Literal => self.next().map(drop)?,
                    _ => self.identifier().map(drop)?,
                }
                continue;
            }
            match self.next()? {
                'E' => match open.pop()? {
                    Open::Lambda => self.skip_through('_')?,
                    Open::Literal | Open::Other => {}
                },
                'I' | 'N' | 'J' | 'X' | 'F' => open.push(Open::Other),
                'Z' => {
                    self.take("L");
                    open.push(Open::Other);
                }
                'L' if self.take("_Z") => open.push(Open::Other),
                'L' => {
                    // In a literal, digits are its value, unless they start its type's name.
                    self.take("St");
                    self.identifier();
                    open.push(Open::Literal);
                }
                'U' if self.take("l") => open.push(Open::Lambda),
                'D' if self.take("t") || self.take("T") => open.push(Open::Other),
                'D' if self.take("v") || self.take("F") => self.skip_through('_')?,
                'S' if self.0.starts_with(|c: char| c.is_ascii_lowercase()) => {
                    self.next()?;
                }
                'S' | 'T' | 'A' | 'U' => self.skip_through('_')?,
                'C' | 'D' | '_' if self.0.starts_with(|c: char| c.is_ascii_digit()) => {
                    self.next()?;
                }
                _ => {}
            }
        }
        Some(())
    }
}
