//! The most valuable guillotine layout of one sheet when every item is plentiful.
//!
//! This is Gilmore and Gomory's recursion, one stage at a time, on Scheithauer's raster points.

use std::collections::BTreeSet;

use bp_core::internal::first_stage_axes;
use bp_core::{Cuts, Instance2d, Placement, Stock2d};
use multiversion::multiversion;

use super::pricer::{Best, Shape, SheetPricer};
use crate::column_generation::meter::{Meter, Spent};

/// The most sums of sides along one axis, and the most additions that one stage may need.
const MAX_SUMS: usize = 6000;
const MAX_STAGE_WORK: usize = 1_000_000_000;

/// The best worth of each rectangle of raster sides, when its first cuts divide it along `axis`.
/// There is a row for each length along that axis.
struct Stage {
    axis: usize,
    worth: Vec<i32>,
}

pub(super) struct GuillotineTable {
    shapes: Vec<Shape>,
    /// Along each axis, the lengths that matter, increasing from 0.
    points: [Vec<u64>; 2],
    most_stages: u32,
    first_axes: &'static [usize],
}

impl GuillotineTable {
    /// `None` if the table would be too large.
    pub(super) fn new(instance: &Instance2d, sheet: &Stock2d) -> Option<Self> {
        let shapes = Shape::all(instance, sheet);
        let raster = |axis: usize, length| {
            raster_points(shapes.iter().map(|shape| shape.size[axis]), length)
        };
        let points = [raster(0, sheet.width)?, raster(1, sheet.height)?];
        let [across, up] = [points[0].len(), points[1].len()];
        let most_stages =
            if let Cuts::Staged(stages) = instance.cuts() { stages } else { u32::MAX };
        let affordable = (across * up).saturating_mul(across.max(up)) / 2 <= MAX_STAGE_WORK;
        affordable.then_some(Self {
            shapes,
            points,
            most_stages,
            first_axes: first_stage_axes(instance),
        })
    }

    fn worth(&self, stage: &Stage, cell: [usize; 2]) -> i32 {
        stage.worth[cell[stage.axis] * self.points[stage.axis ^ 1].len() + cell[stage.axis ^ 1]]
    }

    fn single_pieces(&self, values: &[u32], axis: usize) -> Stage {
        let (rows, columns) = (&self.points[axis], &self.points[axis ^ 1]);
        let mut worth = vec![0; rows.len() * columns.len()];
        for shape in &self.shapes {
            let row = rows.partition_point(|&length| length < shape.size[axis]);
            let column = columns.partition_point(|&length| length < shape.size[axis ^ 1]);
            let cell = &mut worth[row * columns.len() + column];
            *cell = (*cell).max(values[shape.item] as i32);
        }
        // Row 0 and column 0 have no length, and stay empty.
        for cell in (columns.len()..worth.len()).filter(|cell| cell % columns.len() > 0) {
            worth[cell] = worth[cell].max(worth[cell - 1]).max(worth[cell - columns.len()]);
        }
        Stage { axis, worth }
    }

    /// Adds a stage of cuts across those of `inner`, and says whether that gained anything.
    fn next_stage(&self, inner: &Stage, meter: &mut Meter) -> Result<(Stage, bool), Spent> {
        let axis = inner.axis ^ 1;
        let (rows, columns) = (self.points[axis].len(), self.points[inner.axis].len());
        let (mut worth, mut gained) = (vec![0i32; rows * columns], false);
        // For each length, the columns in which one uncut part beats all that is cut or shorter.
        // Some best cut always parts off such a one.
        let mut worthy = vec![0..0; rows];
        for row in 1..rows {
            let (shorter, current) = worth[..(row + 1) * columns].split_at_mut(row * columns);
            current.copy_from_slice(&shorter[(row - 1) * columns..]);
            let mut steps = 8 * (row + columns);
            for (part, rest) in
                cuts(&self.points[axis], row).filter(|&(part, _)| !worthy[part].is_empty())
            {
                let span = worthy[part].clone();
                steps += span.len();
                let parts = [part, rest].map(|row| &shorter[row * columns + span.start..]);
                raise(&mut current[span], parts);
            }
            let uncut = inner.worth[row..].iter().step_by(rows);
            for (column, (best, &uncut)) in current.iter_mut().zip(uncut).enumerate() {
                gained |= *best > uncut;
                if uncut > *best {
                    *best = uncut;
                    let start = if worthy[row].is_empty() { column } else { worthy[row].start };
                    worthy[row] = start..column + 1;
                }
            }
            meter.charge(steps)?;
        }
        Ok((Stage { axis, worth }, gained))
    }

    fn layout(&self, stages: &[Stage], values: &[u32], whole: [usize; 2]) -> Vec<Placement> {
        let mut placements = Vec::new();
        let mut parts = vec![(stages.len() - 1, whole, [0, 0])];
        while let Some((level, cell, at)) = parts.pop() {
            let (stage, worth) = (&stages[level], self.worth(&stages[level], cell));
            if level == 0 {
                let fits = |shape: &Shape| {
                    (0..2).all(|axis| shape.size[axis] <= self.points[axis][cell[axis]])
                };
                let shape = self
                    .shapes
                    .iter()
                    .find(|shape| worth > 0 && values[shape.item] as i32 == worth && fits(shape));
                placements.extend(shape.map(|shape| shape.placed(at)));
            } else if self.worth(&stages[level - 1], cell) == worth {
                parts.push((level - 1, cell, at));
            } else {
                let axis = stage.axis;
                let cut_to =
                    |length: usize| if axis == 0 { [length, cell[1]] } else { [cell[0], length] };
                let mut halves = cuts(&self.points[axis], cell[axis])
                    .map(|(part, rest)| (cut_to(part), cut_to(rest)));
                let best = halves.find(|&(part, rest)| {
                    self.worth(stage, part) + self.worth(stage, rest) == worth
                });
                if let Some((part, rest)) = best {
                    let mut beyond = at;
                    beyond[axis] += self.points[axis][rest[axis]];
                    parts.extend([(level, part, beyond), (level, rest, at)]);
                }
            }
        }
        placements
    }
}

impl SheetPricer for GuillotineTable {
    fn steps(&self) -> u64 {
        let [across, up] = self.points.each_ref().map(|points| points.len() as u64);
        across * up * (across + up) / 4
    }

    fn best(&self, values: &[u32], _: u32, meter: &mut Meter) -> Result<Best, Spent> {
        let mut best = Best::default();
        for first_axis in self.first_axes {
            // The stages alternate, and are built from the last to the first.
            let axis = first_axis ^ (self.most_stages as usize % 2);
            let mut stages = vec![self.single_pieces(values, axis)];
            let mut settled = false;
            while !settled && stages.len() <= self.most_stages as usize {
                let (stage, gained) = self.next_stage(&stages[stages.len() - 1], meter)?;
                settled = !gained && stages.len() > 1;
                stages.push(stage);
            }
            let whole = [self.points[0].len() - 1, self.points[1].len() - 1];
            let worth = self.worth(&stages[stages.len() - 1], whole) as u32;
            if worth > best.worth {
                best = Best { worth, layouts: vec![self.layout(&stages, values, whole)] };
            }
            if settled {
                break;
            }
        }
        Ok(best)
    }
}

/// The ways to cut the length at `row` of the `points` in two, the shorter part first.
pub(super) fn cuts(points: &[u64], row: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut rest = row;
    (1..row).take_while(move |&part| 2 * points[part] <= points[row]).map(move |part| {
        while points[part] + points[rest] > points[row] {
            rest -= 1;
        }
        (part, rest)
    })
}

/// Raises each of `best` to the sum of its `parts`.
#[multiversion(targets("x86_64+avx2"))]
fn raise(best: &mut [i32], parts: [&[i32]; 2]) {
    for (best, (part, rest)) in best.iter_mut().zip(parts[0].iter().zip(parts[1])) {
        *best = (*best).max(part.wrapping_add(*rest));
    }
}

/// For each sum of sides, the longest such sum that fits beside it.
pub(super) fn raster_points(sides: impl Iterator<Item = u64>, length: u64) -> Option<Vec<u64>> {
    let sides: BTreeSet<u64> = sides.collect();
    let (mut sums, mut ahead) = (Vec::new(), BTreeSet::from([0]));
    while let Some(sum) = ahead.pop_first() {
        sums.push(sum);
        ahead.extend(sides.iter().map(|side| sum + side).take_while(|&longer| longer <= length));
        if sums.len() + ahead.len() > MAX_SUMS {
            return None;
        }
    }
    let beside = |sum: &u64| sums[sums.partition_point(|other| other + sum <= length) - 1];
    let mut points: Vec<u64> = [0].into_iter().chain(sums.iter().rev().map(beside)).collect();
    points.dedup();
    Some(points)
}
