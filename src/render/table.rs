//! Lines painted cells up in columns.

use textwrap::core::display_width;

/// `right` says which columns hold numbers.
pub fn table(rows: &[Vec<String>], right: impl Fn(usize) -> bool) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| display_width(cell)).max()
    };
    let widths: Vec<_> = (0..columns).map(|column| width(column).unwrap_or(0)).collect();
    let mut out = String::new();
    for row in rows {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - display_width(cell));
            line.extend(if right(column) {
                ["  ", &padding, cell]
            } else {
                ["  ", cell, &padding]
            });
        }
        out.extend([line.trim_end(), "\n"]);
    }
    out
}
