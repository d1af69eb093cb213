//! Reads layouts off the tables of a grid.

use bp_core::Placement;
use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::super::table::cuts;
use super::{GuillotineGrid, Table};

/// A rectangle of the sheet, and the table that says what it is worth.
#[derive(Clone, Copy)]
struct Part {
    level: usize,
    row: usize,
    width: usize,
    /// Its corner: the height, and then the distance along the rows.
    at: [u64; 2],
}

impl GuillotineGrid {
    /// A random layout of the sheet that falls short of the best by at most `slack`.
    pub(super) fn draw(
        &self,
        tables: &[Table],
        values: &[u16],
        mut slack: u32,
        rng: &mut Pcg64Mcg,
    ) -> Vec<Placement> {
        let worth =
            |part: Part| u32::from(tables[part.level].cells[part.row * self.stride() + part.width]);
        let whole = Part {
            level: tables.len() - 1,
            row: self.heights.len() - 1,
            width: self.width,
            at: [0; 2],
        };
        let (mut parts, mut placements) = (vec![whole], Vec::new());
        while let Some(part @ Part { level, row, width, at }) = parts.pop() {
            let best = worth(part);
            if best == 0 {
                continue;
            }
            let least = best.saturating_sub((slack as f32 * rng.random::<f32>()) as u32).max(1);
            let piece = self.shapes.iter().find(|shape| {
                u32::from(values[shape.item]) >= least
                    && self.width_of(shape) <= width
                    && shape.size[self.axis] <= self.heights[row]
            });
            if let Some(shape) = piece {
                placements.push(shape.placed(if self.axis == 0 { at } else { [at[1], at[0]] }));
                slack -= best - u32::from(values[shape.item]);
                continue;
            }
            let uncut = level.checked_sub(1).map(|level| Part { level, ..part });
            if let Some(uncut) = uncut.filter(|&uncut| worth(uncut) >= least) {
                slack -= best - worth(uncut);
                parts.push(uncut);
                continue;
            }
            // Only the cuts at which the first half gains, so that each layout has one chance.
            let cutting = tables[level].cutting;
            let beside = (1..=if cutting.beside { width / 2 } else { 0 })
                .map(|first| {
                    [
                        Part { width: first, ..part },
                        Part {
                            width: width - first,
                            at: [at[0], at[1] + first as u64 * self.unit],
                            ..part
                        },
                    ]
                })
                .filter(|&[first, _]| {
                    worth(first) > worth(Part { width: first.width - 1, ..part })
                });
            let above = cuts(&self.heights, if cutting.above { row } else { 0 })
                .map(|(first, rest)| {
                    [
                        Part { row: first, ..part },
                        Part { row: rest, at: [at[0] + self.heights[first], at[1]], ..part },
                    ]
                })
                .filter(|&[first, _]| worth(first) > worth(Part { row: first.row - 1, ..part }));
            let good =
                beside.chain(above).filter(|&[first, rest]| worth(first) + worth(rest) >= least);
            if let Some([first, rest]) = good.min_by_key(|_| rng.random::<u32>()) {
                slack -= best.saturating_sub(worth(first) + worth(rest));
                parts.extend([first, rest]);
            }
        }
        placements
    }
}
