//! Gilmore and Gomory's recursion for any number of stages, in one pass over a grid.
//!
//! A row holds the worth of every width at one height, in 16 bits, so that many fit a vector.

use bp_core::{Cuts, Instance2d, Placement, Stock2d};
use multiversion::multiversion;
use num_integer::gcd;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::pricer::{Best, Shape, SheetPricer};
use super::table::{cuts, raster_points};
use crate::column_generation::meter::{Meter, Spent};

/// The most cells, at two bytes each, and the most additions.
const MAX_CELLS: usize = 12_000_000;
const MAX_WORK: u64 = 6_000_000_000;
/// With more pieces on a sheet than this, their values would be too coarse.
const MAX_PIECES: u64 = 400;
/// The additions in one step of a meter.
const ADDITIONS_PER_STEP: usize = 8;
/// A row is added in blocks of this many cells, and is a whole number of them long.
const BLOCK: usize = 64;
/// How many layouts are drawn from one table.
const LAYOUTS: usize = 40;

pub(super) struct GuillotineGrid {
    /// By increasing height, which is the size along `axis`.
    shapes: Vec<Shape>,
    axis: usize,
    /// The heights that matter, increasing from 0.
    heights: Vec<u64>,
    /// All widths are multiples of `unit`, and the sheet's is `width` of them.
    unit: u64,
    width: usize,
}

/// The rows, and what a piece of each item is worth.
struct Table {
    cells: Vec<u16>,
    stride: usize,
    values: Vec<u16>,
}

impl GuillotineGrid {
    /// `None` if the stages are limited, or the grid would be too large.
    pub(super) fn new(instance: &Instance2d, sheet: &Stock2d) -> Option<Self> {
        let (shapes, room) = (Shape::all(instance, sheet), [sheet.width, sheet.height]);
        let least = shapes.iter().map(|shape| shape.size[0] * shape.size[1]).min()?;
        (!matches!(instance.cuts(), Cuts::Staged(_)) && sheet.area() / least <= MAX_PIECES)
            .then_some(())?;
        let along = |axis: usize| {
            let heights = raster_points(shapes.iter().map(|shape| shape.size[axis]), room[axis])?;
            let unit = shapes.iter().fold(0, |unit, shape| gcd(unit, shape.size[axis ^ 1]));
            let (mut shapes, width) = (shapes.clone(), (room[axis ^ 1] / unit) as usize);
            shapes.sort_unstable_by_key(|shape| (shape.size[axis], shape.item));
            Some(Self { shapes, axis, heights, unit, width })
        };
        let grids = (0..2).filter_map(along);
        let small = grids.filter(|grid| grid.heights.len().saturating_mul(grid.width) <= MAX_CELLS);
        small.min_by_key(Self::additions).filter(|grid| grid.additions() <= MAX_WORK)
    }

    fn additions(&self) -> u64 {
        let rows = self.heights.len() as u64;
        rows * self.width as u64 * (rows / 4 + self.shapes.len() as u64)
    }

    fn width_of(&self, shape: &Shape) -> usize {
        (shape.size[self.axis ^ 1] / self.unit) as usize
    }

    fn fill(&self, values: Vec<u16>, meter: &mut Meter) -> Result<Table, Spent> {
        let stride = (self.width + 1).next_multiple_of(BLOCK);
        let mut cells = vec![0u16; stride * self.heights.len()];
        // For each row, the blocks in which an uncut part beats all that is lower or cut across.
        // Some best cut across always parts off such a one.
        let mut worthy: Vec<Vec<[u32; 2]>> = vec![Vec::new()];
        let (mut shapes, mut stacked, mut additions) =
            (self.shapes.iter().peekable(), Vec::new(), 0);
        for (row, &height) in self.heights.iter().enumerate().skip(1) {
            let (lower, current) = cells[..(row + 1) * stride].split_at_mut(row * stride);
            current.copy_from_slice(&lower[(row - 1) * stride..]);
            for (part, rest) in
                cuts(&self.heights, row).filter(|&(part, _)| !worthy[part].is_empty())
            {
                additions += stack(
                    current,
                    [part, rest].map(|row| &lower[row * stride..][..stride]),
                    &worthy[part],
                );
            }
            stacked.clear();
            stacked.extend_from_slice(current);
            while let Some(shape) = shapes.next_if(|shape| shape.size[self.axis] <= height) {
                let cell = &mut current[self.width_of(shape)];
                *cell = values[shape.item].max(*cell);
            }
            additions += line_up(&mut current[..=self.width], &lower[(row - 1) * stride..]);
            worthy.push(gaining_spans(&current[..=self.width], &stacked));
            meter.charge(std::mem::take(&mut additions) / ADDITIONS_PER_STEP + 2 * row + stride)?;
        }
        Ok(Table { cells, stride, values })
    }

    /// A random layout of the sheet that falls short of the best by at most `slack`.
    fn draw(&self, table: &Table, mut slack: u32, rng: &mut Pcg64Mcg) -> Vec<Placement> {
        let worth = |row: usize, width: usize| u32::from(table.cells[row * table.stride + width]);
        let (mut parts, mut placements) =
            (vec![(self.heights.len() - 1, self.width, [0, 0])], Vec::new());
        while let Some((row, width, at)) = parts.pop() {
            let best = worth(row, width);
            let least = best.saturating_sub((slack as f32 * rng.random::<f32>()) as u32).max(1);
            let piece = self.shapes.iter().find(|shape| {
                u32::from(table.values[shape.item]) >= least
                    && self.width_of(shape) <= width
                    && shape.size[self.axis] <= self.heights[row]
            });
            if let Some(shape) = piece {
                placements.push(shape.placed(if self.axis == 0 { at } else { [at[1], at[0]] }));
                slack -= best - u32::from(table.values[shape.item]);
                continue;
            }
            if best == 0 {
                continue;
            }
            // Only the cuts at which the first part gains, so that each layout has one chance.
            let gains = |part: usize, lesser: u32| worth(row, part) > lesser;
            let beside =
                (1..=width / 2).filter(|&part| gains(part, worth(row, part - 1))).map(|part| {
                    [(row, part, at), (row, width - part, [at[0], at[1] + part as u64 * self.unit])]
                });
            let above = cuts(&self.heights, row)
                .filter(|&(part, _)| worth(part, width) > worth(part - 1, width));
            let above = above.map(|(part, rest)| {
                [(part, width, at), (rest, width, [at[0] + self.heights[part], at[1]])]
            });
            let sum = |halves: &[(usize, usize, [u64; 2]); 2]| {
                halves.iter().map(|half| worth(half.0, half.1)).sum::<u32>()
            };
            let good = beside.chain(above).filter(|halves| sum(halves) >= least);
            if let Some(halves) = good.min_by_key(|_| rng.random::<u32>()) {
                slack -= best.saturating_sub(sum(&halves));
                parts.extend(halves);
            }
        }
        placements
    }
}

impl SheetPricer for GuillotineGrid {
    fn full_sheet(&self) -> u32 {
        u16::MAX.into()
    }

    fn steps(&self) -> u64 {
        self.additions() / (2 * ADDITIONS_PER_STEP as u64)
    }

    fn best(&self, values: &[u32], wanted: u32, meter: &mut Meter) -> Result<Best, Spent> {
        let table = self.fill(values.iter().map(|&value| value as u16).collect(), meter)?;
        let worth = table.cells[(self.heights.len() - 1) * table.stride + self.width].into();
        let (mut layouts, mut rng) = (Vec::new(), Pcg64Mcg::seed_from_u64(meter.steps()));
        let slack = u32::saturating_sub(worth, wanted);
        for turn in 0..if slack == 0 { 1 } else { LAYOUTS } {
            layouts.push(self.draw(&table, slack * turn as u32 / LAYOUTS as u32, &mut rng));
            meter.charge(8 * (self.width + self.heights.len()) * layouts[turn].len().isqrt())?;
        }
        Ok(Best { worth, layouts })
    }
}

/// Raises `row` to the sum of two lower ones, within the `spans`. Returns the additions.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn stack(row: &mut [u16], [part, rest]: [&[u16]; 2], spans: &[[u32; 2]]) -> usize {
    let (row, part, rest) =
        (row.as_chunks_mut::<BLOCK>().0, part.as_chunks::<BLOCK>().0, rest.as_chunks::<BLOCK>().0);
    let mut blocks = 0;
    for span in spans.iter().map(|&[start, end]| start as usize..end as usize) {
        blocks += span.len();
        for ((best, part), rest) in
            row[span.clone()].iter_mut().zip(&part[span.clone()]).zip(&rest[span])
        {
            for lane in 0..BLOCK {
                best[lane] = best[lane].max(part[lane].saturating_add(rest[lane]));
            }
        }
    }
    blocks * BLOCK
}

/// Lets each width of `row` be any narrower ones side by side. `below` is the last row that was.
/// Returns the additions.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn line_up(row: &mut [u16], below: &[u16]) -> usize {
    if row == &below[..row.len()] {
        return 0;
    }
    // An unbounded knapsack, to which each width is added that beats the narrower ones.
    let (mut joined, mut additions) = (vec![0u16; row.len()], 0);
    for width in 1..row.len() {
        if row[width] > joined[width] {
            let worth = row[width];
            for start in (width..joined.len()).step_by(width) {
                let (narrower, wider) = joined.split_at_mut(start);
                for (best, rest) in wider.iter_mut().zip(&narrower[start - width..]) {
                    *best = (*best).max(rest.saturating_add(worth));
                }
            }
            additions += row.len() - width;
        }
    }
    row.copy_from_slice(&joined);
    additions
}

/// The runs of blocks in which `row` differs from `stacked`.
fn gaining_spans(row: &[u16], stacked: &[u16]) -> Vec<[u32; 2]> {
    let mut spans: Vec<[u32; 2]> = Vec::new();
    for ((row, stacked), block) in row.chunks(BLOCK).zip(stacked.chunks(BLOCK)).zip(0..) {
        match spans.last_mut() {
            _ if row == &stacked[..row.len()] => {}
            Some([_, end]) if *end == block => *end += 1,
            _ => spans.push([block, block + 1]),
        }
    }
    spans
}
