//! What it costs to leave a piece off the sheets.

use super::Aim;
use crate::sheets::problem::SheetProblem;

/// A piece weighs its area to this power, since small pieces are the easier to place later.
const EXPONENT: f32 = 1.08;
/// The share of its weight that a waiting piece gains at each update.
const GROWTH: f32 = 0.042;
/// The share of its gained weight that every piece loses at each update.
const DECAY: f32 = 0.005;

/// Weights in units of the largest sheet's area.
pub(super) struct Weights {
    base: Vec<f32>,
    current: Vec<f32>,
    /// The mean area of a piece.
    pub mean: f32,
    /// The share of the largest sheet that one unit of area is.
    pub unit: f32,
}

impl Weights {
    pub(super) fn new(problem: &SheetProblem, aim: Aim) -> Self {
        let unit = 1.0 / problem.largest_sheet_area() as f32;
        let bulk = problem.items.iter().map(|item| u128::from(item.bulk) * u128::from(item.count));
        let mean = bulk.sum::<u128>() as f32 * unit / problem.piece_count() as f32;
        let exponent = if aim == Aim::MostArea { 1.0 } else { EXPONENT };
        let relative = problem.items.iter().map(
            |item| if aim == Aim::MostArea { item.area() } else { item.bulk } as f32 * unit / mean,
        );
        let base: Vec<f32> = relative.map(|area| mean * libm::powf(area, exponent)).collect();
        Self { current: base.clone(), base, mean, unit }
    }

    pub(super) fn of(&self, item: u32) -> f32 {
        self.current[item as usize]
    }

    /// The weight of `pool` without what its pieces have gained.
    pub(super) fn plain(&self, pool: &[u32]) -> f32 {
        pool.iter().map(|&item| self.base[item as usize]).sum()
    }

    /// Makes the waiting pieces heavier, until they displace others that may be easier to place.
    pub(super) fn update(&mut self, pool: &[u32]) {
        for (current, base) in self.current.iter_mut().zip(&self.base) {
            *current -= (*current - base) * DECAY;
        }
        for &item in pool {
            self.current[item as usize] += GROWTH * self.base[item as usize];
        }
    }
}
