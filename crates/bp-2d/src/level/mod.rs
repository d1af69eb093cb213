//! The level heuristics. Pieces stand side by side on levels, each as high as its first piece.

mod index;
mod max_tree;

use std::cmp::Reverse;

use bp_core::{Cuts, Instance2d, Packing2d, SolveError};

use crate::piece::{Layout, Piece, Size, Spot};
use index::{BestFitIndex, FirstFitIndex};

/// Finite next fit (FNF) of Berkey and Wang: only the last level and the last sheet stay open.
///
/// Like the other level heuristics it lays rotatable pieces on their longer side, takes pieces
/// by decreasing height in O(n log n), and gives sheets that two stages of cuts separate.
pub fn finite_next_fit(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    pack_sorted(instance, NextFit)
}

/// Finite first fit (FFF) of Berkey and Wang: the lowest level with room on the first sheet
/// that has one, or else a new level on the first sheet with room for it.
pub fn finite_first_fit(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    pack_sorted(instance, FirstFitIndex::default())
}

/// Best fit decreasing height (BFDH): the level that the piece leaves the least room on, or
/// else a new level on the sheet with the least room that is enough.
pub fn best_fit_decreasing_height(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    pack_sorted(instance, BestFitIndex::default())
}

fn pack_sorted(instance: &Instance2d, rule: impl Rule) -> Result<Packing2d, SolveError> {
    let sheet = Size::of(&instance.classic_sheet()?);
    refuse_one_stage(instance)?;
    let mut pieces = Piece::all(instance, sheet)?;
    pieces.iter_mut().for_each(|piece| *piece = piece.laid_flat());
    pieces.sort_unstable_by_key(|piece| (by_height(piece), piece.item));
    let mut layout = Layout::default();
    Levels::default().pack(sheet, rule, pieces, &mut layout);
    Ok(layout.to_packing())
}

pub(crate) fn refuse_one_stage(instance: &Instance2d) -> Result<(), SolveError> {
    match instance.cuts() {
        Cuts::Staged(1) => Err(SolveError::Unsupported("a single stage of cuts")),
        _ => Ok(()),
    }
}

/// The sort key for decreasing height, then decreasing width.
pub(crate) fn by_height(piece: &Piece) -> Reverse<u64> {
    Reverse(u64::from(piece.size.height) << 32 | u64::from(piece.size.width))
}

#[derive(Debug, Clone, Copy)]
struct Level {
    bin: u32,
    y: u32,
    /// The width still free, and the level's height.
    room: Size,
}

/// The levels in the order of their opening, and the height still free on each sheet.
#[derive(Debug, Clone, Default)]
pub(crate) struct Levels {
    levels: Vec<Level>,
    headroom: Vec<u32>,
}

/// How a heuristic chooses among the levels and sheets that are open.
pub(crate) trait Rule {
    fn level(&mut self, open: &Levels, size: Size) -> Option<usize>;
    fn sheet(&mut self, open: &Levels, height: u32) -> Option<usize>;
    /// A piece was put on `level`, which may be new.
    fn placed(&mut self, _open: &Levels, _level: usize) {}
}

impl Levels {
    /// Adds `pieces`, in their order, to `layout` on sheets of their own.
    pub(crate) fn pack(
        &mut self,
        sheet: Size,
        mut rule: impl Rule,
        pieces: impl IntoIterator<Item = Piece>,
        layout: &mut Layout,
    ) {
        self.levels.clear();
        self.headroom.clear();
        for piece in pieces {
            let index = rule.level(self, piece.size).unwrap_or_else(|| {
                let bin = rule.sheet(self, piece.size.height);
                self.open_level(sheet, bin, piece.size.height)
            });
            let level = &mut self.levels[index];
            let x = sheet.width - level.room.width;
            layout.spots.push(Spot { piece, bin: layout.bins + level.bin, x, y: level.y });
            level.room.width -= piece.size.width;
            rule.placed(self, index);
        }
        layout.bins += self.headroom.len() as u32;
    }

    fn open_level(&mut self, sheet: Size, bin: Option<usize>, height: u32) -> usize {
        let bin = bin.unwrap_or_else(|| {
            self.headroom.push(sheet.height);
            self.headroom.len() - 1
        });
        let y = sheet.height - self.headroom[bin];
        self.headroom[bin] -= height;
        self.levels.push(Level { bin: bin as u32, y, room: Size { width: sheet.width, height } });
        self.levels.len() - 1
    }
}

pub(crate) struct NextFit;

impl Rule for NextFit {
    fn level(&mut self, open: &Levels, size: Size) -> Option<usize> {
        open.levels.last()?.room.holds(size).then(|| open.levels.len() - 1)
    }

    fn sheet(&mut self, open: &Levels, height: u32) -> Option<usize> {
        (*open.headroom.last()? >= height).then(|| open.headroom.len() - 1)
    }
}
