//! Rows of styled cells, lined up.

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
