//! Gilmore and Gomory's recursion on a grid: one pass for any number of stages, or one for each.
//!
//! A row holds the worth of every width at one height, in 16 bits, so that many fit a vector.

mod draw;
mod rows;

use bp_core::internal::first_stage_axes;
use bp_core::{Cuts, Instance2d, Stock2d};
use num_integer::gcd;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::pricer::{Best, Shape, SheetPricer};
use super::table::{cuts, raster_points};
use crate::column_generation::meter::{Meter, Spent};
use rows::{BLOCK, gaining_spans, line_up, stack};

/// The most cells in the tables of one search, at two bytes each, and the most additions in a pass.
const MAX_CELLS: usize = 24_000_000;
const MAX_WORK: u64 = 6_000_000_000;
const MAX_STAGES: u32 = 6;
/// With more pieces on a sheet than this, their values would be too coarse.
const MAX_PIECES: u64 = 400;
/// The additions in one step of a meter.
const ADDITIONS_PER_STEP: usize = 8;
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
    /// For each direction of the first cut: the passes, from the last stage to the first.
    searches: Vec<Vec<Cutting>>,
}

/// Whether a pass may put parts beside each other, and above each other.
#[derive(Clone, Copy)]
struct Cutting {
    beside: bool,
    above: bool,
}

struct Table {
    cutting: Cutting,
    cells: Vec<u16>,
}

fn searches(instance: &Instance2d, axis: usize) -> Option<Vec<Vec<Cutting>>> {
    let Cuts::Staged(stages) = instance.cuts() else {
        return Some(vec![vec![Cutting { beside: true, above: true }]]);
    };
    let passes = |&first: &usize| {
        let stacks = (0..stages as usize).rev().map(|stage| (first + stage) % 2 == axis);
        stacks.map(|above| Cutting { beside: !above, above }).collect()
    };
    (stages <= MAX_STAGES).then(|| first_stage_axes(instance).iter().map(passes).collect())
}

impl GuillotineGrid {
    /// `None` if the grid would be too large.
    pub(super) fn new(instance: &Instance2d, sheet: &Stock2d) -> Option<Self> {
        let (shapes, room) = (Shape::all(instance, sheet), [sheet.width, sheet.height]);
        let least = shapes.iter().map(|shape| shape.size[0] * shape.size[1]).min()?;
        (sheet.area() / least <= MAX_PIECES).then_some(())?;
        let along = |axis: usize| {
            let heights = raster_points(shapes.iter().map(|shape| shape.size[axis]), room[axis])?;
            let unit = shapes.iter().fold(0, |unit, shape| gcd(unit, shape.size[axis ^ 1]));
            let (mut shapes, width) = (shapes.clone(), (room[axis ^ 1] / unit) as usize);
            shapes.sort_unstable_by_key(|shape| (shape.size[axis], shape.item));
            Some(Self { shapes, axis, heights, unit, width, searches: searches(instance, axis)? })
        };
        let cells = |grid: &Self| {
            (grid.heights.len() * grid.searches[0].len()).saturating_mul(grid.stride())
        };
        let small = (0..2).filter_map(along).filter(|grid| cells(grid) <= MAX_CELLS);
        small.min_by_key(Self::additions).filter(|grid| grid.additions() <= MAX_WORK)
    }

    fn additions(&self) -> u64 {
        let rows = self.heights.len() as u64;
        rows * self.stride() as u64 * (rows / 4 + self.shapes.len() as u64)
    }

    fn stride(&self) -> usize {
        (self.width + 1).next_multiple_of(BLOCK)
    }

    fn width_of(&self, shape: &Shape) -> usize {
        (shape.size[self.axis ^ 1] / self.unit) as usize
    }

    /// One pass, whose uncut parts are those of `inner`, or else single pieces.
    fn fill(
        &self,
        cutting: Cutting,
        inner: Option<&Table>,
        values: &[u16],
        meter: &mut Meter,
    ) -> Result<Table, Spent> {
        let stride = self.stride();
        let mut cells = vec![0u16; stride * self.heights.len()];
        // For each row, the blocks in which an uncut part beats all that is lower or cut across.
        // Some best cut across always parts off such a one.
        let mut worthy: Vec<Vec<[u32; 2]>> = vec![Vec::new()];
        let (mut shapes, mut stacked) = (self.shapes.iter().peekable(), Vec::new());
        for (row, &height) in self.heights.iter().enumerate().skip(1) {
            let (lower, current) = cells[..(row + 1) * stride].split_at_mut(row * stride);
            let below = &lower[(row - 1) * stride..];
            current.copy_from_slice(below);
            let mut additions = 0;
            let splits = cuts(&self.heights, if cutting.above { row } else { 0 });
            for (part, rest) in splits.filter(|&(part, _)| !worthy[part].is_empty()) {
                additions += stack(
                    current,
                    [part, rest].map(|row| &lower[row * stride..][..stride]),
                    &worthy[part],
                );
            }
            stacked.clear();
            stacked.extend_from_slice(current);
            if let Some(inner) = inner {
                current
                    .iter_mut()
                    .zip(&inner.cells[row * stride..])
                    .for_each(|(cell, &uncut)| *cell = uncut.max(*cell));
            }
            while let Some(shape) =
                shapes.next_if(|shape| inner.is_none() && shape.size[self.axis] <= height)
            {
                let (value, wider) =
                    (values[shape.item], &mut current[self.width_of(shape)..=self.width]);
                wider.iter_mut().take_while(|cell| **cell < value).for_each(|cell| *cell = value);
            }
            if cutting.beside {
                additions += line_up(&mut current[..=self.width], below);
            }
            worthy.push(gaining_spans(&current[..=self.width], &stacked));
            meter.charge(additions / ADDITIONS_PER_STEP + 2 * row + stride)?;
        }
        Ok(Table { cutting, cells })
    }
}

impl SheetPricer for GuillotineGrid {
    fn full_sheet(&self) -> u32 {
        u16::MAX.into()
    }

    fn steps(&self) -> u64 {
        self.searches.len() as u64 * self.additions() / (2 * ADDITIONS_PER_STEP as u64)
    }

    fn best(&self, values: &[u32], wanted: u32, meter: &mut Meter) -> Result<Best, Spent> {
        let (values, mut best): (Vec<u16>, _) =
            (values.iter().map(|&value| value as u16).collect(), Best::default());
        for passes in &self.searches {
            let mut tables = Vec::new();
            for &cutting in passes {
                tables.push(self.fill(cutting, tables.last(), &values, meter)?);
            }
            let worth = tables[tables.len() - 1].cells
                [(self.heights.len() - 1) * self.stride() + self.width]
                .into();
            let (slack, mut rng) =
                (u32::saturating_sub(worth, wanted), Pcg64Mcg::seed_from_u64(meter.steps()));
            for turn in 0..if slack == 0 { 1 } else { LAYOUTS } {
                let layout =
                    self.draw(&tables, &values, slack * turn as u32 / LAYOUTS as u32, &mut rng);
                meter.charge(8 * (self.width + self.heights.len()) * layout.len().isqrt())?;
                best.layouts.push(layout);
            }
            best.worth = best.worth.max(worth);
        }
        Ok(best)
    }
}
