//! What got worse and what got better between two versions of a page or a snapshot.

use std::collections::BTreeMap;

use crate::table::{MORE_IS_BETTER, leading_number};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Trend {
    Worse,
    Better,
    Changed,
}

#[derive(Debug)]
pub(super) struct Change {
    pub(super) trend: Trend,
    pub(super) description: String,
}

/// Where a cell stands in a page.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place<'a> {
    section: &'a str,
    row: &'a str,
    column: &'a str,
    /// How many cells before it have the same section, row and column.
    repeat: usize,
}

/// The cells that differ between two texts, which must differ somewhere.
pub(super) fn compare(path: &str, old: &str, new: &str) -> Vec<Change> {
    let (old_cells, mut changes) = (cells(old), Vec::new());
    for (place, now) in cells(new) {
        let Some(&before) = old_cells.get(&place).filter(|&&before| before != now) else {
            continue;
        };
        let trend = match (leading_number(before), leading_number(now)) {
            (Some(before), Some(now)) if before != now => {
                let more_is_better = place.column.ends_with(MORE_IS_BETTER);
                if (now > before) == more_is_better { Trend::Better } else { Trend::Worse }
            }
            _ => Trend::Changed,
        };
        let column = place.column.trim_end_matches([MORE_IS_BETTER, ' ']);
        let mut names = vec![path, place.section, place.row, column];
        names.retain(|name| !name.is_empty());
        let description = format!("{}: {before} → {now}", names.join(", "));
        changes.push(Change { trend, description });
    }
    if changes.is_empty() {
        let same = old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count();
        let description = format!("{path}: differs from line {}", same + 1);
        changes.push(Change { trend: Trend::Changed, description });
    }
    changes
}

fn cells(markdown: &str) -> BTreeMap<Place<'_>, &str> {
    let (mut cells, mut section, mut header) = (BTreeMap::new(), "", Vec::new());
    for line in markdown.lines() {
        section = line.strip_prefix("## ").unwrap_or(section);
        let Some(row) = line.strip_prefix('|').and_then(|line| line.strip_suffix('|')) else {
            header.clear();
            continue;
        };
        let row: Vec<&str> = row.split('|').map(str::trim).collect();
        if header.is_empty() {
            header = row;
        } else if !row[0].starts_with("--") {
            for (&column, &cell) in header.iter().zip(&row).skip(1) {
                let mut place = Place { section, row: row[0], column, repeat: 0 };
                while cells.contains_key(&place) {
                    place.repeat += 1;
                }
                cells.insert(place, cell);
            }
        }
    }
    cells
}
