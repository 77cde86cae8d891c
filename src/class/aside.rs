//! Names that mark a file or a folder as something other than the solution.

/// A name with one of these in it is a backup's.
const BACKUP: [&str; 3] = ["old", "backup", "backups"];
const OTHERS: &str =
    "starter starters template templates skeleton test tests example examples copy bak";

/// As `tests`, `lab - Copy` or `lab3_old`.
pub fn is_aside(name: &str) -> bool {
    let name = name.to_lowercase();
    let last = name.rsplit(" - ").next().unwrap_or(&name);
    OTHERS.split(' ').any(|word| word == last) || words(&name).any(|word| BACKUP.contains(&word))
}

/// As `test2` or `lab copy`; but `Test 1` may well hold the solution.
pub fn may_be_aside(name: &str) -> bool {
    let name = name.to_lowercase();
    let is_known = |word: &str| OTHERS.split(' ').chain(BACKUP).any(|known| known == word);
    words(&name).next().is_some_and(is_known) || words(&name).last().is_some_and(is_known)
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty())
}
