//! Markdown tables that also read well as plain text.

use std::fmt;

/// Ends the heading of a column in which more is better. In any other, less is.
pub const MORE_IS_BETTER: char = '↑';

/// The cells of one row, from values of any printable types.
#[macro_export]
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}

/// A table. Columns of numbers are aligned to the right.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table without rows. See [`MORE_IS_BETTER`] for the headings.
    pub fn new(header: impl IntoIterator<Item: ToString>) -> Self {
        Self { header: strings(header), rows: Vec::new() }
    }

    /// Adds a row, whose first cell should name it. A short row ends in empty cells.
    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        let mut row = strings(cells);
        assert!(row.len() <= self.header.len(), "{row:?} is longer than {:?}", self.header);
        row.resize(self.header.len(), String::new());
        self.rows.push(row);
    }

    /// Adds a row.
    #[must_use]
    pub fn with_row(mut self, cells: impl IntoIterator<Item: ToString>) -> Self {
        self.row(cells);
        self
    }
}

fn strings(cells: impl IntoIterator<Item: ToString>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.to_string()).collect()
}

/// The number that a cell starts with, as in `1,615`, `**0.5%**` or `77 of 80`.
pub(crate) fn leading_number(cell: &str) -> Option<f64> {
    let word = cell.trim_matches('*').split([' ', '%', '/', '*']).next()?;
    word.replace(',', "").parse().ok().filter(|number: &f64| number.is_finite())
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = |column: usize| {
            let cells = || self.rows.iter().map(|row| &row[column]);
            let widths = cells().chain([&self.header[column]]).map(|cell| cell.chars().count());
            let numeric = column > 0 && cells().any(|cell| leading_number(cell).is_some());
            (widths.fold(3, usize::max), numeric)
        };
        let columns: Vec<(usize, bool)> = (0..self.header.len()).map(layout).collect();
        let rule = |&(width, numeric): &(usize, bool)| {
            "-".repeat(width - 1) + if numeric { ":" } else { "-" }
        };
        let rules = columns.iter().map(rule).collect();
        for row in [&self.header, &rules].into_iter().chain(&self.rows) {
            for (cell, &(width, numeric)) in row.iter().zip(&columns) {
                if numeric {
                    write!(f, "| {cell:>width$} ")
                } else {
                    write!(f, "| {cell:width$} ")
                }?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}
