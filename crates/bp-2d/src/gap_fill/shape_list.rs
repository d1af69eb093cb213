//! A short list of pieces, laid out so that the compiler compares eight of them at once.

use crate::piece::{Piece, Size};
use crate::shape_tree::Shapes;

const LANES: usize = 8;

/// The width of an empty place; no gap is so wide.
const GONE: i32 = i32::MAX;

/// Sides are signed, because every vector unit compares signed numbers.
#[derive(Debug, Clone, Copy)]
struct Block {
    widths: [i32; LANES],
    heights: [i32; LANES],
}

#[derive(Debug, Clone, Default)]
pub(super) struct ShapeList {
    blocks: Vec<Block>,
    /// The blocks before this one are empty.
    start: usize,
    /// 1 if each piece takes two places, one for each orientation, and otherwise 0.
    shift: usize,
}

impl ShapeList {
    pub(super) fn reset(&mut self, pieces: &[Piece], turning: bool) {
        (self.start, self.shift) = (0, usize::from(turning));
        let empty = Block { widths: [GONE; LANES], heights: [0; LANES] };
        self.blocks.clear();
        self.blocks.resize((pieces.len() << self.shift).div_ceil(LANES), empty);
        for (position, piece) in pieces.iter().enumerate() {
            self.set(position << self.shift, piece.size);
            if turning {
                self.set(2 * position + 1, piece.turned().size);
            }
        }
    }

    fn set(&mut self, place: usize, size: Size) {
        let block = &mut self.blocks[place / LANES];
        block.widths[place % LANES] = size.width as i32;
        block.heights[place % LANES] = size.height as i32;
    }
}

impl Shapes for ShapeList {
    #[inline]
    fn first_between(&self, least: Size, most: Size) -> Option<usize> {
        let [low, high] = [least, most].map(|size| (size.width as i32, size.height as i32));
        // Negative where a side is out of range.
        let margin = |block: &Block, lane: usize| {
            let (width, height) = (block.widths[lane], block.heights[lane]);
            (width - low.0) | (high.0 - width) | (height - low.1) | (high.1 - height)
        };
        let holds_one = |block| (0..LANES).fold(-1, |all, lane| all & margin(block, lane)) >= 0;
        let index = self.start + self.blocks[self.start..].iter().position(holds_one)?;
        let lane = (0..LANES).position(|lane| margin(&self.blocks[index], lane) >= 0)?;
        Some((index * LANES + lane) >> self.shift)
    }

    fn remove(&mut self, position: usize) {
        let place = position << self.shift;
        let widths = &mut self.blocks[place / LANES].widths;
        widths[place % LANES] = GONE;
        widths[(place + self.shift) % LANES] = GONE;
        while self.blocks.get(self.start).is_some_and(|block| block.widths == [GONE; LANES]) {
            self.start += 1;
        }
    }
}
