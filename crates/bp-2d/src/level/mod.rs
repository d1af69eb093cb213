//! The level heuristics. Pieces stand side by side on levels, each as high as its first piece.

mod index;
mod max_tree;

use bp_core::{Budget, Instance2d, Packing2d, SolveError};

use crate::Heuristic;
use crate::piece::{Layout, Piece, Size, Spot};
pub(crate) use index::{BestFitIndex, FirstFitIndex};

/// Finite next fit (FNF) of Berkey and Wang: only the last level and the last sheet stay open.
///
/// Like the other level heuristics it lays rotatable pieces on their longer side, takes pieces
/// by decreasing height in O(n log n), and gives sheets that two stages of cuts separate.
pub fn finite_next_fit(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    Heuristic::Fnf.pack(instance, &Budget::unlimited())
}

/// Finite first fit (FFF) of Berkey and Wang: the lowest level with room on the first sheet
/// that has one, or else a new level on the first sheet with room for it.
pub fn finite_first_fit(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    Heuristic::Fff.pack(instance, &Budget::unlimited())
}

/// Best fit decreasing height (BFDH): the level that the piece leaves the least room on, or
/// else a new level on the sheet with the least room that is enough.
pub fn best_fit_decreasing_height(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    Heuristic::Bfdh.pack(instance, &Budget::unlimited())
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

/// First fit for pieces in any order.
pub(crate) struct FirstFit;

impl Rule for FirstFit {
    fn level(&mut self, open: &Levels, size: Size) -> Option<usize> {
        least(open.levels.iter().map(|level| (level.room.holds(size), level.bin)))
    }

    fn sheet(&mut self, open: &Levels, height: u32) -> Option<usize> {
        open.headroom.iter().position(|&room| room >= height)
    }
}

/// Best fit for pieces in any order.
pub(crate) struct BestFit;

impl Rule for BestFit {
    fn level(&mut self, open: &Levels, size: Size) -> Option<usize> {
        least(open.levels.iter().map(|level| (level.room.holds(size), level.room.width)))
    }

    fn sheet(&mut self, open: &Levels, height: u32) -> Option<usize> {
        least(open.headroom.iter().map(|&room| (room >= height, room)))
    }
}

/// The first position with the least key among those allowed. It does not branch on the data.
fn least(choices: impl Iterator<Item = (bool, u32)>) -> Option<usize> {
    let ranks = choices.zip(0..).map(|((allowed, key), position)| {
        u64::from(!allowed) << 63 | u64::from(key) << 32 | position
    });
    ranks.min().filter(|rank| rank >> 63 == 0).map(|rank| rank as u32 as usize)
}
