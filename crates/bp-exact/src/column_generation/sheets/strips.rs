//! The most valuable layout in two stages, by Gilmore and Gomory's nested knapsacks: pieces into
//! strips, and strips onto the sheet.

use bp_core::internal::first_stage_axes;
use bp_core::{Cuts, Instance2d, Placement, Stock2d};

use super::pricer::{Best, Shape, SheetPricer};
use crate::column_generation::meter::{Meter, Spent};

/// A knapsack has a cell for each unit of a side.
const MAX_SIDE: u64 = 100_000;
/// Larger layouts take longer to write out than to find.
const MAX_PIECES: u64 = 100_000;

pub(super) struct Strips {
    room: [u64; 2],
    /// The axes along which the strips may follow each other.
    axes: &'static [usize],
    /// For each axis, the shapes by increasing size along it.
    shapes: [Vec<Shape>; 2],
}

impl Strips {
    /// `None` unless the cuts have two stages and the sheet is small enough.
    pub(super) fn new(instance: &Instance2d, sheet: &Stock2d) -> Option<Self> {
        let room = [sheet.width, sheet.height];
        if instance.cuts() != Cuts::Staged(2) || room.iter().any(|&side| side > MAX_SIDE) {
            return None;
        }
        let all = Shape::all(instance, sheet);
        let sorted = |axis: usize| {
            let mut shapes = all.clone();
            shapes.sort_by_key(|shape| shape.size[axis]);
            shapes
        };
        let crowds = |shape: &Shape| sheet.area() / (shape.size[0] * shape.size[1]) > MAX_PIECES;
        (!all.iter().any(crowds)).then(|| Self {
            room,
            axes: first_stage_axes(instance),
            shapes: [0, 1].map(sorted),
        })
    }

    /// The best layout whose strips follow each other along `axis`.
    fn best_along(
        &self,
        axis: usize,
        values: &[u32],
        meter: &mut Meter,
    ) -> Result<(u32, Vec<Placement>), Spent> {
        let mut strip = Knapsack::new(self.room[axis ^ 1]);
        let mut sheet = Knapsack::new(self.room[axis]);
        for shape in &self.shapes[axis] {
            let thinner = strip.worth();
            let mut steps = strip.add(shape.size[axis ^ 1], values[shape.item] as i32, *shape);
            if strip.worth() > thinner {
                steps += sheet.add(shape.size[axis], strip.worth(), strip.contents());
            }
            meter.charge(steps)?;
        }
        let mut placements = Vec::new();
        for (across, pieces) in sheet.contents() {
            let corner = |along: u64| if axis == 0 { [across, along] } else { [along, across] };
            placements.extend(pieces.iter().map(|(along, shape)| shape.placed(corner(*along))));
        }
        Ok((sheet.worth() as u32, placements))
    }
}

impl SheetPricer for Strips {
    fn steps(&self) -> u64 {
        self.shapes[0].len() as u64 * (self.room[0] + self.room[1])
    }

    fn best(&self, values: &[u32], _: u32, meter: &mut Meter) -> Result<Best, Spent> {
        let mut best = Best::default();
        for &axis in self.axes {
            let (worth, layout) = self.best_along(axis, values, meter)?;
            best.layouts.push(layout);
            best.worth = worth.max(best.worth);
        }
        Ok(best)
    }
}

/// An unbounded knapsack that stays solved while goods are added.
struct Knapsack<T> {
    /// The best worth within each length.
    best: Vec<i32>,
    /// The length and the worth of each good that was of use when it came.
    goods: Vec<(usize, i32, T)>,
}

impl<T: Clone> Knapsack<T> {
    fn new(length: u64) -> Self {
        Self { best: vec![0; length as usize + 1], goods: Vec::new() }
    }

    fn worth(&self) -> i32 {
        self.best[self.best.len() - 1]
    }

    /// Adds a good that fits, and returns the steps that it took.
    fn add(&mut self, length: u64, worth: i32, good: T) -> usize {
        let length = length as usize;
        if worth <= self.best[length] {
            return 1;
        }
        // Blocks of one good's length do not depend on themselves, so they vectorise.
        for start in (length..self.best.len()).step_by(length) {
            let (shorter, longer) = self.best.split_at_mut(start);
            for (best, rest) in longer.iter_mut().zip(&shorter[start - length..]) {
                *best = (*best).max(rest.wrapping_add(worth));
            }
        }
        self.goods.push((length, worth, good));
        self.best.len()
    }

    /// The goods of a best filling, each with the place where it starts.
    fn contents(&self) -> Vec<(u64, T)> {
        let (mut contents, mut left) = (Vec::new(), self.best.len() - 1);
        while let Some((length, _, good)) = self.goods.iter().find(|&&(length, worth, _)| {
            length <= left && self.best[left - length] + worth == self.best[left]
        }) {
            contents.push(((self.best.len() - 1 - left) as u64, good.clone()));
            left -= length;
        }
        contents
    }
}
