//! Random changes to the arrangement of a sheet. None checks the cuts; settling does that.

use std::cmp::Reverse;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::sheet::{Placed, Rules, Sheet};
use crate::piece::Piece;
use crate::rect::Rect;

/// A sheet with more pieces than this has enough freedom in mirroring and sliding, and listing
/// its empty rectangles would cost too much.
pub(super) const MOST_TO_REPACK: usize = 100;

/// The random numbers and the working memory of the moves.
pub(super) struct Mover {
    rng: Pcg64Mcg,
    rules: Rules,
    /// The pieces that are on their way to each of two sheets.
    lifted: [Vec<Placed>; 2],
    spaces: Vec<Rect>,
    parts: Vec<Rect>,
}

impl Mover {
    pub(super) fn new(rules: Rules, seed: u64) -> Self {
        let rng = Pcg64Mcg::seed_from_u64(seed);
        Self { rng, rules, lifted: Default::default(), spaces: Vec::new(), parts: Vec::new() }
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound as u32) as usize
    }

    pub(super) fn fraction(&mut self) -> f64 {
        self.rng.random()
    }

    /// Mirrors the smallest block around two pieces, within all the room that it has along one
    /// axis. That exchanges neighbours, or sends a single piece to the far end of its gap.
    pub(super) fn mirror_block(&mut self, sheet: &mut Sheet) {
        let [first, second] = [(); 2].map(|()| sheet.pieces[self.below(sheet.pieces.len())].rect);
        let mut block = first.hull(second);
        loop {
            let grow = |block: Rect, placed: &Placed| {
                if block.overlaps(&placed.rect) { block.hull(placed.rect) } else { block }
            };
            let grown = sheet.pieces.iter().fold(block, grow);
            if std::mem::replace(&mut block, grown) == grown {
                break;
            }
        }
        let axis = self.below(2);
        let mut room = block;
        (room.low[axis], room.high[axis]) = (0, sheet.sides[axis]);
        for Placed { rect, .. } in &sheet.pieces {
            if !rect.overlaps_along(&block, 1 - axis) {
                continue;
            }
            if rect.high[axis] <= block.low[axis] {
                room.low[axis] = room.low[axis].max(rect.high[axis]);
            } else if rect.low[axis] >= block.high[axis] {
                room.high[axis] = room.high[axis].min(rect.low[axis]);
            }
        }
        sheet.mirror(room, axis);
    }

    /// Presses all pieces to one edge, or gathers them around the middle.
    pub(super) fn shake(&mut self, sheet: &mut Sheet) {
        match self.below(if self.rules.signed { 4 } else { 2 }) {
            axis @ (0 | 1) => self.press(sheet, axis),
            _ => sheet.centre_mass(1, &self.rules),
        }
    }

    fn press(&mut self, sheet: &mut Sheet, axis: usize) {
        if self.rng.random() {
            sheet.mirror(sheet.bounds(), axis);
        }
        sheet.press(axis, &self.rules);
    }

    /// Takes a few pieces out and puts them back elsewhere, if they find room.
    pub(super) fn reinsert(&mut self, sheet: &mut Sheet) -> bool {
        let count = 1 + self.below(3);
        self.lift(sheet, count, 0);
        self.refill(sheet, 0)
    }

    /// Moves a few pieces from the first sheet to the second, and perhaps a few the other way.
    pub(super) fn exchange(&mut self, sheets: &mut [Sheet; 2]) -> bool {
        for (side, least) in [(0, 1), (1, 0)] {
            let count = least + self.below(3);
            self.lift(&mut sheets[side], count, 1 - side);
        }
        let admits = |sheet: &Sheet, lifted: &[Placed]| {
            let count = (sheet.pieces.len() + lifted.len()) as u64;
            (1..=self.rules.max_items).contains(&count)
                && lifted.iter().map(|placed| placed.piece.area()).sum::<u64>() <= sheet.free_area()
        };
        (0..2).all(|side| admits(&sheets[side], &self.lifted[side]))
            && (0..2).rev().all(|side| self.refill(&mut sheets[side], side))
    }

    fn lift(&mut self, sheet: &mut Sheet, count: usize, destination: usize) {
        self.lifted[destination].clear();
        for _ in 0..count.min(sheet.pieces.len()) {
            let index = self.below(sheet.pieces.len());
            self.lifted[destination].push(sheet.pieces.swap_remove(index));
        }
    }

    /// Inserts the pieces lifted for this sheet, the largest first. Where one finds no room,
    /// the others are pressed into a corner to make some.
    fn refill(&mut self, sheet: &mut Sheet, destination: usize) -> bool {
        self.lifted[destination].sort_by_key(|placed| Reverse(placed.piece.area()));
        (0..self.lifted[destination].len()).all(|index| {
            let placed = self.lifted[destination][index];
            self.insert(sheet, placed) || {
                let axis = self.below(2);
                self.press(sheet, axis);
                self.press(sheet, 1 - axis);
                self.insert(sheet, placed)
            }
        })
    }

    /// Puts the piece in a random corner of a random empty rectangle that holds it.
    fn insert(&mut self, sheet: &mut Sheet, placed: Placed) -> bool {
        let first = if self.rng.random() { placed.piece.turned() } else { placed.piece };
        let mut ways = std::iter::once(first).chain(first.turnable.then(|| first.turned()));
        let Some(piece) = ways.find(|&piece| self.find_spaces(sheet, piece)) else { return false };
        let index = self.below(self.spaces.len());
        let (space, extents) = (self.spaces[index], [piece.size.width, piece.size.height]);
        let corner = [0, 1].map(|axis| {
            if self.rng.random() { space.low[axis] } else { space.high[axis] - extents[axis] }
        });
        sheet.pieces.push(Placed { rect: Rect::new(corner, piece.size), piece, ..placed });
        true
    }

    /// Lists the maximal empty rectangles that hold the piece, and says whether there are any.
    fn find_spaces(&mut self, sheet: &Sheet, piece: Piece) -> bool {
        let Self { spaces, parts, .. } = self;
        let holds = |space: &Rect| space.size().holds(piece.size);
        spaces.clear();
        spaces.extend(Some(sheet.bounds()).filter(holds));
        for Placed { rect: taken, .. } in &sheet.pieces {
            if spaces.is_empty() {
                break;
            }
            parts.clear();
            for space in spaces.extract_if(.., |space| space.overlaps(taken)) {
                parts.extend(space.around(*taken).filter(holds));
            }
            for (index, part) in parts.iter().enumerate() {
                let mut rivals = spaces.iter().chain(&parts[index + 1..]);
                if !rivals.any(|rival| rival.contains(part)) {
                    spaces.push(*part);
                }
            }
        }
        !spaces.is_empty()
    }
}
