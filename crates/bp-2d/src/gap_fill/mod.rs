//! Lowest gap fill (Wong and Lee; Beyaz, algorithms 5 and 6).

mod shape_list;
mod skyline;

use bp_core::{Budget, Instance2d, Packing2d, SolveError};

use crate::Heuristic;
use crate::piece::{Layout, Piece, Size, Spot};
use crate::shape_tree::{ShapeTree, Shapes};
use shape_list::ShapeList;
use skyline::Skyline;

/// Up to this many pieces, scanning a list is faster than searching a tree.
const LONGEST_LIST: usize = 2000;

/// Improved lowest gap fill (LGFi) of Wong and Lee. At the lowest free point it puts the first
/// piece that fills the shorter side of the gap exactly, or else the first that fits.
///
/// Pieces are laid on their longer side, taken by decreasing height, and tried both ways where
/// their item may turn. The sheets are not guillotine, and an instance that asks for that is
/// refused.
pub fn lowest_gap_fill(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    Heuristic::Lgfi.pack(instance, &Budget::unlimited())
}

/// The oriented form (LGFof) of [`lowest_gap_fill`]: pieces are taken by decreasing area, and
/// turn only if they would not fit the sheet otherwise.
pub fn lowest_gap_fill_oriented(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    Heuristic::Lgfof.pack(instance, &Budget::unlimited())
}

/// The working memory of the heuristic.
#[derive(Debug, Clone, Default)]
pub(crate) struct GapFill {
    skyline: Skyline,
    list: ShapeList,
}

impl GapFill {
    /// Adds `pieces` to `layout` on sheets of their own, for as long as `proceed` agrees.
    pub(crate) fn pack(
        &mut self,
        sheet: Size,
        pieces: &[Piece],
        turning: bool,
        layout: &mut Layout,
        proceed: impl FnMut() -> bool,
    ) {
        let fill = Fill { skyline: &mut self.skyline, sheet, pieces, layout };
        if pieces.len() <= LONGEST_LIST {
            self.list.reset(pieces, turning);
            fill.run(&mut self.list, proceed);
        } else {
            fill.run(&mut ShapeTree::new(pieces, turning), proceed);
        }
    }
}

struct Fill<'a> {
    skyline: &'a mut Skyline,
    sheet: Size,
    pieces: &'a [Piece],
    layout: &'a mut Layout,
}

impl Fill<'_> {
    fn run(self, waiting: &mut impl Shapes, mut proceed: impl FnMut() -> bool) {
        let Self { skyline, sheet, pieces, layout } = self;
        let mut left = pieces.len();
        while left > 0 {
            skyline.reset(sheet);
            layout.bins += 1;
            while left > 0
                && let Some(gap) = skyline.lowest_gap()
            {
                if !proceed() {
                    return;
                }
                let Some((position, piece)) = choose(waiting, pieces, gap.room) else {
                    skyline.waste(&gap);
                    continue;
                };
                layout.spots.push(Spot { piece, bin: layout.bins - 1, x: gap.x, y: gap.y });
                skyline.cover(&gap, piece.size);
                waiting.remove(position);
                left -= 1;
            }
            // Every piece fits its own sheet, but these may be the pieces of another instance.
            if layout.spots.last().is_none_or(|spot| spot.bin + 1 < layout.bins) {
                layout.bins -= 1;
                return;
            }
        }
    }
}

/// The position of the piece for a gap, and that piece as it is to lie.
fn choose(waiting: &impl Shapes, pieces: &[Piece], room: Size) -> Option<(usize, Piece)> {
    let fitting = waiting.first_within(room)?;
    let exact = if room.width <= room.height {
        Size { width: room.width, height: 0 }
    } else {
        Size { width: 0, height: room.height }
    };
    let (position, least) = match waiting.first_between(exact, room) {
        Some(position) => (position, exact),
        None => (fitting, Size::ZERO),
    };
    let piece = pieces[position];
    let suits = room.holds(piece.size) && piece.size.holds(least);
    Some((position, if suits { piece } else { piece.turned() }))
}
