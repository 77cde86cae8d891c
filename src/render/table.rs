//! Aligns a table whose cells hold colour codes.

use textwrap::core::display_width;

/// `is_right_aligned` is given a column's index.
pub fn table(rows: &[Vec<String>], is_right_aligned: impl Fn(usize) -> bool) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width_of = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| display_width(cell)).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..columns).map(width_of).collect();
    let mut out = String::new();
    for row in rows {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - display_width(cell));
            if is_right_aligned(column) {
                line += &format!("  {padding}{cell}");
            } else {
                line += &format!("  {cell}{padding}");
            }
        }
        out.extend([line.trim_end(), "\n"]);
    }
    out
}
