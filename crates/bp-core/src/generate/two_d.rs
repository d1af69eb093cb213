//! The ten classes of rectangles.

use std::ops::RangeInclusive;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::validate_items;
use crate::error::in_range;
use crate::{Instance2d, InstanceError, Item2d};

/// Classes 1 to 6: the side of the sheet, and the longest side of a piece.
const BERKEY_WANG: [(u64, u64); 6] =
    [(10, 10), (30, 10), (40, 35), (100, 35), (100, 100), (300, 100)];

/// The widths and heights of wide, tall, large and small pieces on a sheet of 100 by 100.
const MARTELLO_VIGO: [[RangeInclusive<u64>; 2]; 4] =
    [[67..=100, 1..=50], [1..=50, 67..=100], [50..=100, 50..=100], [1..=50, 1..=50]];

/// `items` rectangles that may not be turned, from one of the ten standard classes.
///
/// Classes 1 to 6 are Berkey and Wang's, with uniform sides. Classes 7 to 10 are Martello and
/// Vigo's: 70% of the pieces are wide, tall, large or small in turn, and 10% each of the others.
pub fn class_2d(class: u32, items: usize, seed: u64) -> Result<Instance2d, InstanceError> {
    in_range(class, 1, 10, || "the class".into())?;
    validate_items(items)?;
    let mut rng = Pcg64::seed_from_u64(seed);
    let uniform = BERKEY_WANG.get(class as usize - 1);
    let pieces = (0..items).map(|_| {
        let sides = match uniform {
            Some(&(_, longest)) => [1..=longest, 1..=longest],
            None => {
                // Each shape has one draw in ten, and the class's own shape the other six too.
                let draw = rng.random_range(0..10u32);
                MARTELLO_VIGO[if draw < 4 { draw } else { class - 7 } as usize].clone()
            }
        };
        let [width, height] = sides.map(|side| rng.random_range(side));
        Item2d::new(width, height, 1)
    });
    let side = uniform.map_or(100, |&(side, _)| side);
    Instance2d::new(side, side, pieces.collect())
}
