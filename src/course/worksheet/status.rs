//! Reads a cell of a worksheet's Status column, such as `Submitted for grading - 2 hours late -`.
//! The state comes first, and each note on it follows a dash.

use std::sync::LazyLock;

use super::comparable;
use super::length::Length;

#[derive(Default)]
pub struct Status {
    pub late: bool,
    /// `None` also for late work, if the words for the length are not known.
    pub late_by: Option<Length>,
    pub draft: bool,
    /// The date until which Moodle has granted one.
    pub extension: Option<String>,
    /// If not, the work may be late or a draft even where the fields above are false.
    pub is_understood: bool,
}

/// One language's words, as [`comparable`] gives them. A `*` stands for any text.
struct Wording {
    language: String,
    submitted: String,
    draft: String,
    late: String,
    extension: String,
}

static WORDINGS: LazyLock<Vec<Wording>> = LazyLock::new(|| {
    let lines = include_str!("statuses.tsv").lines().filter(|line| !line.starts_with('#'));
    let wording = |line: &str| {
        let fields: Vec<_> = line.split('\t').map(comparable).collect();
        let [language, submitted, draft, late, extension] = fields.try_into().ok()?;
        Some(Wording { language, submitted, draft, late, extension })
    };
    lines.filter_map(wording).collect()
});

impl Status {
    pub fn read(cell: &str) -> Self {
        let parts = parts(cell);
        let Some((wording, draft)) = parts.first().and_then(|state| look_up(state)) else {
            return Self::default();
        };
        // A note that work is late says by how much, so one with no number is about something else.
        let notes = || parts[1..].iter().filter(|note| note.contains(char::is_numeric));
        let find = |pattern| notes().find_map(|note| fill_of(pattern, note));
        let fits = |pattern, note| fill_of(pattern, note).is_some();
        let late = find(&wording.late);
        Self {
            late: late.is_some(),
            late_by: late.and_then(|length| Length::read(length, &wording.language)),
            draft,
            extension: find(&wording.extension).map(String::from),
            is_understood: notes()
                .all(|note| fits(&wording.late, note) || fits(&wording.extension, note)),
        }
    }
}

pub fn has_known_state(cell: &str) -> bool {
    parts(cell).first().is_some_and(|state| look_up(state).is_some())
}

/// The language of a state, and whether the state is that of a draft.
fn look_up(state: &str) -> Option<(&'static Wording, bool)> {
    let wording = WORDINGS.iter().find(|words| words.submitted == state || words.draft == state)?;
    Some((wording, wording.draft == state))
}

fn parts(cell: &str) -> Vec<String> {
    let cell = comparable(cell);
    let parts = cell.split(" -").map(str::trim).filter(|part| !part.is_empty());
    parts.map(String::from).collect()
}

/// The text that stands for the pattern's `*`, if the note fits the pattern.
fn fill_of<'a>(pattern: &str, note: &'a str) -> Option<&'a str> {
    let (start, end) = pattern.split_once('*')?;
    note.strip_prefix(start)?.strip_suffix(end)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Late, draft, understood.
    fn read(cell: &str) -> [bool; 3] {
        let status = Status::read(cell);
        [status.late, status.draft, status.is_understood]
    }

    #[test]
    fn each_language_in_the_table_tells_late_work_from_an_extension() {
        assert_eq!(WORDINGS.len(), 22);
        for words in WORDINGS.iter() {
            let [late, extension] =
                [&words.late, &words.extension].map(|note| note.replace('*', "2"));
            assert_eq!(read(&format!("{} - {late} -  - ", words.draft)), [true, true, true]);
            let mut units = include_str!("units.tsv").lines().map(|line| line.split('\t'));
            let units = units.find(|fields| fields.clone().next() == Some(&words.language));
            let hours = units.unwrap().nth(3).unwrap().split(' ').next_back().unwrap();
            let note = words.late.replace('*', &format!("2 {hours}"));
            let late_by = Status::read(&format!("{} - {note} - ", words.submitted)).late_by;
            assert_eq!(late_by.map(|length| length.at_least.as_hours()), Some(2), "{note}");
            assert_eq!(read(&format!("{} - {extension}", words.submitted)), [false, false, true]);
        }
    }

    #[test]
    fn an_unknown_note_with_a_number_is_not_taken_for_on_time() {
        assert_eq!(read("Submitted for grading - Graded -  - "), [false, false, true]);
        assert_eq!(read("Submitted for grading - 2 days overdue -"), [false, false, false]);
    }
}
