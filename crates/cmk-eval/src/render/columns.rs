//! Rows of styled cells, lined up.

use super::style::cut;
use anstyle::Style;

/// A wider cell does not widen its column.
const WIDEST_COLUMN: usize = 52;

pub type Row = Vec<(Style, String)>;

/// One line a row, in columns.
pub fn aligned(rows: &[Row], indent: &str) -> Vec<String> {
    let width = |cell: &(Style, String)| cell.1.chars().count();
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(width)
            .filter(|&it| it <= WIDEST_COLUMN)
            .max()
    };
    let widths: Vec<_> = (0..columns).map(|column| widest(column).unwrap_or(0)).collect();
    let line = |row: &Row| {
        let used = row.iter().rposition(|cell| !cell.1.is_empty()).unwrap_or(0);
        let mut line = String::from(indent);
        for (column, cell @ (style, text)) in row[..=used].iter().enumerate() {
            let gap =
                if column == used { 0 } else { widths[column].saturating_sub(width(cell)) + 2 };
            line += &format!("{style}{text}{style:#}{:gap$}", "");
        }
        line + "\n"
    };
    rows.iter().map(line).collect()
}

/// The rows with their cells cut, so that each line has at most `width` characters. The column
/// `flexible` gives way first, and a path there loses its middle.
pub fn fitted(rows: &[Row], width: usize, flexible: usize) -> Vec<Row> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.1.chars().count()).max()
    };
    let mut widths: Vec<_> =
        (0..columns).map(|column| widest(column).unwrap_or(0).min(width / 3)).collect();
    if flexible < columns {
        widths[flexible] = 0;
        let rest = width.saturating_sub(widths.iter().sum::<usize>() + 2 * (columns - 1));
        widths[flexible] = if flexible + 1 < columns { rest.min(WIDEST_COLUMN) } else { rest };
    }
    let fit =
        |((style, text), &width): (&(Style, String), &usize)| (*style, shortened(text, width));
    rows.iter().map(|row| row.iter().zip(&widths).map(fit).collect()).collect()
}

fn shortened(text: &str, width: usize) -> String {
    let length = text.chars().count();
    if length <= width || !text.contains('/') || text.contains(';') {
        return cut(text, width);
    }
    let end = width * 2 / 3;
    cut(text, width - end) + &String::from_iter(text.chars().skip(length - end))
}
