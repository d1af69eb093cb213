//! The rows of a table, wherever they come from, and those of delimited text.

use std::io::Read;
use std::ops::ControlFlow;

use csv::StringRecord;

use crate::ReadError;
use crate::limits::MAX_ROW_BYTES;

/// One row of a table.
#[derive(Debug, Clone, Default)]
pub(super) struct Row {
    /// Counted from 1.
    pub(super) line: u64,
    pub(super) cells: StringRecord,
    /// In a workbook: which cells hold a number, rather than text that may look like one.
    pub(super) typed: Vec<bool>,
}

impl Row {
    /// The cell without the spaces around it. A short row has empty cells.
    pub(super) fn cell(&self, column: usize) -> &str {
        let raw = self.cells.get(column).unwrap_or_default();
        let cell =
            raw.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
        // The parser leaves the quotes on `a, "b"` and on a spreadsheet's `="007"`.
        let opened =
            cell.strip_prefix("=\"").or(cell.strip_prefix('"').filter(|_| raw.starts_with(' ')));
        opened.and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    pub(super) fn is_typed(&self, column: usize) -> bool {
        self.typed.get(column) == Some(&true)
    }
}

pub(super) type Visit<'a> = &'a mut dyn FnMut(&Row) -> Result<ControlFlow<()>, ReadError>;

/// A table that can be gone through any number of times without being held in memory.
pub(super) trait Rows {
    /// Visits the rows in order. An error is placed on the line of its row.
    fn scan(&mut self, visit: Visit<'_>) -> Result<(), ReadError>;

    /// The character between the cells, if the table is text.
    fn separator(&self) -> Option<char>;
}

/// CSV, TSV and the like.
pub(super) struct Delimited<'a> {
    text: &'a str,
    separator: u8,
}

impl<'a> Delimited<'a> {
    /// The text under each separator that it may have: the one it declares, or else all.
    pub(super) fn candidates(text: &'a str) -> Vec<Self> {
        let first = text.lines().next().unwrap_or_default().trim_matches('"');
        let separators = match first.as_bytes().split_at_checked(4) {
            Some((key, &[separator, ..]))
                if key.eq_ignore_ascii_case(b"sep=") && separator.is_ascii() =>
            {
                vec![separator]
            }
            _ => b"\t;,|".to_vec(),
        };
        separators.into_iter().map(|separator| Self { text, separator }).collect()
    }
}

impl Rows for Delimited<'_> {
    fn scan(&mut self, visit: Visit<'_>) -> Result<(), ReadError> {
        let bytes = self.text.as_bytes();
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(bytes.take(0));
        let mut row = Row::default();
        loop {
            let start = reader.position();
            let blank =
                bytes[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
            row.line = start.line() + blank as u64;
            // Rationing the input stops an unclosed quote from copying the whole file.
            reader.get_mut().set_limit((MAX_ROW_BYTES + blank) as u64);
            let found = reader.read_record(&mut row.cells);
            let step = match found {
                _ if reader.get_ref().limit() == 0 => Err(ReadError::new(format!(
                    "the row is longer than {} KiB; is a quote not closed?",
                    MAX_ROW_BYTES >> 10
                ))),
                Ok(true) => visit(&row),
                Ok(false) => return Ok(()),
                Err(error) => Err(ReadError::new(error)),
            };
            if step.map_err(|error| error.on_line(row.line))?.is_break() {
                return Ok(());
            }
        }
    }

    fn separator(&self) -> Option<char> {
        Some(self.separator.into())
    }
}
