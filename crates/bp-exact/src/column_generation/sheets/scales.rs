//! The area bound on sides that LPs have rescaled (Belov, Kartak, Rohling and Scheithauer, 2013).
//!
//! A scale gives each side a value, so that any row across the sheet is worth at most 1. With the
//! scale of one axis fixed, the best of the other is the dual of a cutting stock LP.

use bp_core::internal::first_stage_axes;
use bp_core::{Cuts, Instance2d, Item1d, Objective, Stock1d};

use super::pricer::Shape;
use crate::column_generation::equal_bins::best_values;
use crate::column_generation::meter::{Meter, Spent};
use crate::column_generation::problem::CuttingStock;

/// Sides are rounded down to so many cells, and then to so many classes.
const MAX_CELLS: u64 = 6000;
const MAX_CLASSES: usize = 150;
/// The pieces of each LP. Every class has enough more to fill a row.
const LP_PIECES: f64 = 1e7;
/// The most LPs along each axis, and the gain at which another pair of them is tried.
const ROUNDS: usize = 8;
const LEAST_GAIN: f64 = 1.001;
/// The shares of the way to an LP's scale that are tried.
const STEPS: [f64; 4] = [1.0, 0.5, 0.25, 0.1];
/// The value of a row in the final integers.
const FULL: f64 = (1 << 24) as f64;

struct Axis {
    cells: u64,
    /// The least side of each class, in cells and decreasing. Shorter sides are one more class.
    sides: Vec<u64>,
}

/// One way in which a piece takes up a sheet: its class on each axis that counts.
type Way = [Option<usize>; 2];

struct Scales {
    axes: [Axis; 2],
    /// The pieces of each item, and its ways.
    items: Vec<(u64, Vec<Way>)>,
}

/// Raises `bound` on the sheets of the instance's one kind of stock, under any cuts.
pub(super) fn raise(
    instance: &Instance2d,
    bound: &mut u64,
    meter: &mut Meter,
) -> Result<(), Spent> {
    let scales = Scales::new(instance);
    let proportional = |axis: &Axis| {
        axis.sides.iter().map(|&side| side as f64 / axis.cells as f64).chain([0.0]).collect()
    };
    let mut values: [Vec<f64>; 2] = scales.axes.each_ref().map(proportional);
    let mut sheets = scales.sheets(&values);
    for _ in 0..ROUNDS {
        let before = sheets;
        for axis in 0..2 {
            let (goal, from) = (scales.best_scale(axis, &values, meter)?, values.clone());
            for step in STEPS {
                let mut trial = from.clone();
                trial[axis]
                    .iter_mut()
                    .zip(&goal)
                    .for_each(|(value, goal)| *value += step * (goal - *value));
                meter.charge(10 * scales.items.len())?;
                if scales.sheets(&trial) > sheets {
                    (sheets, values) = (scales.sheets(&trial), trial);
                }
            }
            *bound = scales.proved_sheets(&values).max(*bound);
        }
        if sheets < before * LEAST_GAIN {
            break;
        }
    }
    Ok(())
}

impl Axis {
    fn new(length: u64, sides: impl Iterator<Item = u64>) -> Self {
        let cells = length.min(MAX_CELLS);
        let mut all: Vec<u64> =
            sides.map(|side| side * cells / length).filter(|&side| side > 0).collect();
        all.sort_unstable();
        all.dedup();
        let mut sides: Vec<u64> =
            all.iter().copied().step_by(all.len().div_ceil(MAX_CLASSES).max(1)).collect();
        sides.reverse();
        Self { cells, sides }
    }

    /// The most that a row is worth.
    fn best_row(&self, values: &[u64]) -> u64 {
        let mut best = vec![0; self.cells as usize + 1];
        for (&side, &value) in self.sides.iter().zip(values) {
            (side as usize..best.len())
                .for_each(|cell| best[cell] = best[cell].max(best[cell - side as usize] + value));
        }
        best[self.cells as usize].max(1)
    }
}

impl Scales {
    fn new(instance: &Instance2d) -> Self {
        let sheet = &instance.stock()[0];
        let (shapes, room) = (Shape::all(instance, sheet), [sheet.width, sheet.height]);
        let axes =
            [0, 1].map(|axis| Axis::new(room[axis], shapes.iter().map(|shape| shape.size[axis])));
        let ways = |shape: &Shape| {
            let class = |axis: usize| {
                let side = shape.size[axis] * axes[axis].cells / room[axis];
                axes[axis].sides.partition_point(|&least| least > side)
            };
            // After a single stage, a piece has the whole breadth of the sheet to itself.
            match instance.cuts() {
                Cuts::Staged(1) => first_stage_axes(instance)
                    .iter()
                    .map(|&only| [0, 1].map(|axis| (axis == only).then(|| class(axis))))
                    .collect(),
                _ => vec![[0, 1].map(|axis| Some(class(axis)))],
            }
        };
        let item = |shapes: &[Shape]| {
            (instance.items()[shapes[0].item].count, shapes.iter().flat_map(ways).collect())
        };
        Self { items: shapes.chunk_by(|a, b| a.item == b.item).map(item).collect(), axes }
    }

    fn sheets(&self, values: &[Vec<f64>; 2]) -> f64 {
        let least = |ways: &[Way]| ways.iter().map(|way| share(way, values)).fold(1.0, f64::min);
        self.items.iter().map(|(count, ways)| *count as f64 * least(ways)).sum()
    }

    /// The same in integers, with the rows priced exactly.
    fn proved_sheets(&self, values: &[Vec<f64>; 2]) -> u64 {
        let whole = values.each_ref().map(|values| {
            values.iter().map(|value| (value.min(1.0) * FULL) as u64).collect::<Vec<_>>()
        });
        let rows = [0, 1].map(|axis| self.axes[axis].best_row(&whole[axis]));
        let side = |way: &Way, axis: usize| {
            u128::from(way[axis].map_or(rows[axis], |class| whole[axis][class]))
        };
        let least =
            |ways: &[Way]| ways.iter().map(|way| side(way, 0) * side(way, 1)).min().unwrap_or(0);
        let worth: u128 =
            self.items.iter().map(|(count, ways)| u128::from(*count) * least(ways)).sum();
        worth.div_ceil(u128::from(rows[0]) * u128::from(rows[1])) as u64
    }

    /// The best scale along `axis` if each piece keeps the ways that now cost it about least.
    fn best_scale(
        &self,
        axis: usize,
        values: &[Vec<f64>; 2],
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Spent> {
        const ABOUT: f64 = 1.01;
        let Axis { cells, sides } = &self.axes[axis];
        let mut weights = vec![0.0; sides.len() + 1];
        for (count, ways) in &self.items {
            let least = ways.iter().map(|way| share(way, values)).fold(1.0, f64::min);
            let cheapest = ways.iter().filter(|way| share(way, values) <= ABOUT * least);
            let each = *count as f64 / cheapest.clone().count() as f64;
            for way in cheapest {
                let across = way[axis ^ 1].map_or(1.0, |class| values[axis ^ 1][class]);
                way[axis].into_iter().for_each(|class| weights[class] += each * across);
            }
        }
        let total: f64 = weights[..sides.len()].iter().sum();
        if total <= 0.0 {
            return Ok(values[axis].clone());
        }
        let item = |(&side, weight): (&u64, &f64)| {
            Item1d::new(side, (weight / total * LP_PIECES) as u64 + cells / side)
        };
        let items: Vec<Item1d> = sides.iter().zip(&weights).map(item).collect();
        let problem = CuttingStock::new(&items, &[Stock1d::new(*cells)], None, Objective::Bins);
        Ok(best_values(&problem, meter)?
            .into_iter()
            .map(|value| value.max(0.0))
            .chain([0.0])
            .collect())
    }
}

/// The share of a sheet that a piece takes.
fn share(way: &Way, values: &[Vec<f64>; 2]) -> f64 {
    (0..2).map(|axis| way[axis].map_or(1.0, |class| values[axis][class])).product()
}
