//! Grids of equal pieces, which a crowded sheet is mostly made of.

use crate::Placement;

/// Pieces of one item that touch in rows and columns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Block {
    /// The piece nearest the origin.
    pub first: Placement,
    /// How many there are along x, and along y.
    pub grid: [u64; 2],
}

impl Block {
    /// The rectangle that its pieces cover.
    pub(crate) fn hull(&self) -> Placement {
        let Self { first, grid } = *self;
        Placement { width: first.width * grid[0], height: first.height * grid[1], ..first }
    }

    /// Takes in `next` if the two make a block.
    fn absorb(&mut self, next: &Self) -> bool {
        let hull = self.hull();
        let beside = [
            Placement { x: hull.x + hull.width, ..self.first },
            Placement { y: hull.y + hull.height, ..self.first },
        ];
        let continues = |&axis: &usize| {
            next.first == beside[axis] && next.grid[axis ^ 1] == self.grid[axis ^ 1]
        };
        (0..2).find(continues).map(|axis| self.grid[axis] += next.grid[axis]).is_some()
    }
}

/// The pieces of a sheet as blocks, as far as they are listed row by row or column by column.
/// They must lie on the sheet.
pub fn blocks(placements: &[Placement]) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for &first in placements {
        let mut last = Block { first, grid: [1; 2] };
        while let Some(grown) = blocks.pop_if(|before| before.absorb(&last)) {
            last = grown;
        }
        blocks.push(last);
    }
    blocks
}
