//! What the exact methods for one guillotine sheet share. They take every item to be plentiful.

use bp_core::{Instance2d, Placement, Stock2d};

use super::proof::FULL_SHEET;
use crate::column_generation::meter::{Meter, Spent};

pub(super) trait SheetPricer: Sync {
    /// The most that the pieces on a sheet may be worth.
    fn full_sheet(&self) -> u32 {
        FULL_SHEET
    }

    /// About the steps of a meter that one call takes.
    fn steps(&self) -> u64;

    /// The best layout, and perhaps others that are worth at least `wanted`.
    fn best(&self, values: &[u32], wanted: u32, meter: &mut Meter) -> Result<Best, Spent>;
}

/// The greatest worth of a sheet, and layouts of which one has it.
#[derive(Default)]
pub(super) struct Best {
    pub worth: u32,
    pub layouts: Vec<Vec<Placement>>,
}

/// An item in one orientation.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub item: usize,
    pub size: [u64; 2],
    rotated: bool,
}

impl Shape {
    /// Every way in which an item fits `sheet`.
    pub(super) fn all(instance: &Instance2d, sheet: &Stock2d) -> Vec<Self> {
        let ways = instance.items().iter().enumerate().flat_map(|(item, piece)| {
            let upright = Self { item, size: [piece.width, piece.height], rotated: false };
            let turned = Self { item, size: [piece.height, piece.width], rotated: true };
            [upright, turned].into_iter().take(1 + usize::from(piece.rotatable))
        });
        ways.filter(|shape| shape.size[0] <= sheet.width && shape.size[1] <= sheet.height).collect()
    }

    pub(super) fn placed(&self, [x, y]: [u64; 2]) -> Placement {
        let Self { item, size: [width, height], rotated } = *self;
        Placement { item, x, y, width, height, rotated }
    }
}
