//! Packing into maximal empty rectangles.

use std::cmp::Reverse;

use bp_core::{Cuts, Instance2d, Packing2d, Placement, SolveError};

use crate::piece::{MAX_PIECES, Piece, Size};
use crate::rect::Rect;
use crate::shape_tree::{ShapeTree, Shapes};

/// With more empty rectangles than this on a sheet the smallest is filled first, which keeps
/// the cost of a placement bounded.
const CROWDED: usize = 64;

/// Fills one sheet after another, keeping its maximal empty rectangles: the largest piece that
/// fits anywhere goes to the corner of the rectangle where it leaves the shortest side over.
///
/// A sheet is repeated while its pieces last, so large counts cost nothing. Pieces turn where
/// their item allows it. The sheets are not guillotine, and an instance that asks for that is
/// refused.
pub fn maximal_rectangles(instance: &Instance2d) -> Result<Packing2d, SolveError> {
    let sheet = Size::of(&instance.classic_sheet()?);
    refuse_guillotine(instance)?;
    let mut filler = Filler::new(instance, sheet);
    let (mut packing, mut budget) = (Packing2d::new(), MAX_PIECES as usize);
    while filler.tree.first_within(sheet).is_some() {
        let placed = filler.fill(sheet, budget).ok_or(SolveError::TooLarge {
            what: "pieces on distinct sheets",
            found: instance.piece_count(),
            limit: MAX_PIECES,
        })?;
        budget -= placed.len();
        packing.push(0, 1 + filler.repeat(), placed);
    }
    Ok(packing)
}

pub(crate) fn refuse_guillotine(instance: &Instance2d) -> Result<(), SolveError> {
    match instance.cuts() {
        Cuts::Free => Ok(()),
        _ => Err(SolveError::Unsupported("guillotine cuts")),
    }
}

/// A maximal empty rectangle, and the largest piece that fitted it when last asked.
#[derive(Clone, Copy)]
struct Space {
    rect: Rect,
    candidate: usize,
}

struct Filler {
    /// One piece of each item, by decreasing area, and how many of it are left.
    pieces: Vec<Piece>,
    left: Vec<u64>,
    tree: ShapeTree,
    spaces: Vec<Space>,
    parts: Vec<Rect>,
    /// The positions in `pieces` of what is on the current sheet.
    used: Vec<usize>,
}

impl Filler {
    fn new(instance: &Instance2d, sheet: Size) -> Self {
        let items = instance.items();
        let mut pieces: Vec<Piece> =
            (0..items.len()).map(|item| Piece::new(instance, item, sheet)).collect();
        pieces.sort_unstable_by_key(|piece| (Reverse(piece.size.area()), piece.item));
        let left = pieces.iter().map(|piece| items[piece.item as usize].count).collect();
        let tree = ShapeTree::new(&pieces, true);
        Self { pieces, left, tree, spaces: Vec::new(), parts: Vec::new(), used: Vec::new() }
    }

    /// The next sheet, or `None` if it would hold more than `most` pieces.
    fn fill(&mut self, sheet: Size, most: usize) -> Option<Vec<Placement>> {
        let mut placed = Vec::new();
        self.used.clear();
        self.add_space(Rect::new([0, 0], sheet));
        while let Some(space) = self.choose() {
            if placed.len() == most {
                return None;
            }
            let (piece, _) = self.lie(&space);
            placed.push(piece.at(space.rect.low[0], space.rect.low[1]));
            self.used.push(space.candidate);
            self.take(space.candidate, 1);
            self.occupy(Rect::new(space.rect.low, piece.size));
        }
        Some(placed)
    }

    /// Takes the pieces for as many more copies of the current sheet as there can be.
    fn repeat(&mut self) -> u64 {
        let mut used = std::mem::take(&mut self.used);
        used.sort_unstable();
        let runs = || used.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
        let copies = runs().map(|(position, count)| self.left[position] / count).min().unwrap_or(0);
        if copies > 0 {
            runs().for_each(|(position, count)| self.take(position, count * copies));
        }
        self.used = used;
        copies
    }

    fn take(&mut self, position: usize, count: u64) {
        self.left[position] -= count;
        if self.left[position] == 0 {
            self.tree.remove(position);
        }
    }

    fn choose(&mut self) -> Option<Space> {
        let Self { spaces, left, tree, .. } = self;
        spaces.retain_mut(|space| {
            left[space.candidate] > 0
                || tree.first_within(space.rect.size()).map(|next| space.candidate = next).is_some()
        });
        let spaces = self.spaces.iter().copied();
        if self.spaces.len() > CROWDED {
            return spaces.min_by_key(|space| space.rect.size().area());
        }
        let largest = spaces.clone().map(|space| space.candidate).min()?;
        spaces.filter(|space| space.candidate == largest).min_by_key(|space| self.lie(space).1)
    }

    /// The better orientation of a space's candidate, and the short and long sides left over.
    fn lie(&self, space: &Space) -> (Piece, (u32, u32)) {
        let room = space.rect.size();
        let over = |piece: Piece| {
            if !room.holds(piece.size) {
                return (piece, (u32::MAX, u32::MAX));
            }
            let (across, up) = (room.width - piece.size.width, room.height - piece.size.height);
            (piece, (across.min(up), across.max(up)))
        };
        let piece = self.pieces[space.candidate];
        std::cmp::min_by_key(over(piece), over(piece.turned()), |choice| choice.1)
    }

    fn occupy(&mut self, taken: Rect) {
        let mut parts = std::mem::take(&mut self.parts);
        self.spaces.retain(|space| {
            let hit = space.rect.overlaps(&taken);
            if hit {
                parts.extend(space.rect.around(taken));
            }
            !hit
        });
        // Larger parts go first, so that a part never contains one that is already in.
        parts.sort_by_key(|part| Reverse(part.size().area()));
        parts.drain(..).for_each(|part| self.add_space(part));
        self.parts = parts;
    }

    fn add_space(&mut self, rect: Rect) {
        if !self.spaces.iter().any(|space| space.rect.contains(&rect))
            && let Some(candidate) = self.tree.first_within(rect.size())
        {
            self.spaces.push(Space { rect, candidate });
        }
    }
}
