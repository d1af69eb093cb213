//! Joins pieces into strips of a given length, thickest first.

use bp_core::Budget;

/// A strip chooses among this many of the thickest shapes that are left.
const CANDIDATES: usize = 48;
/// The choices of pieces that are tried for it at a time: these divided by the shapes, within limits.
const ALL_NODES: usize = 80_000_000;
const NODES: [usize; 2] = [60, 4000];
/// The most pieces on all distinct strips.
const MAX_PIECES: usize = 1_000_000;
const STRIPS_PER_LOOK: usize = 32;

/// An item as it lies in a strip.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    pub item: usize,
    pub thickness: u64,
    pub length: u64,
    pub rotated: bool,
}

/// Pieces in a row, thickest first, and how many such rows there are.
pub(super) struct Strip {
    pub pieces: Vec<Shape>,
    pub count: u64,
}

impl Strip {
    pub(super) fn thickness(&self) -> u64 {
        self.pieces[0].thickness
    }
}

/// Strips of at most `length` for all `shapes`, each with its count. `None` if `budget` interrupts.
pub(super) fn strips(
    mut shapes: Vec<(Shape, u64)>,
    length: u64,
    budget: &Budget,
) -> Option<Vec<Strip>> {
    // Among equally thick shapes, the candidates should be of all lengths.
    let scrambled = |item: usize| (item as u32).wrapping_mul(0x9E37_79B1);
    shapes.sort_unstable_by_key(|(shape, _)| {
        shape.thickness << 32 | u64::from(scrambled(shape.item))
    });
    let nodes = (ALL_NODES / shapes.len().max(1)).clamp(NODES[0], NODES[1]);
    let (mut strips, mut written, mut choice) = (Vec::new(), 0, Choice::default());
    while let Some(&(lead, _)) = choice.refill(&mut shapes) {
        if written > MAX_PIECES || (strips.len() % STRIPS_PER_LOOK == 0 && budget.is_interrupted())
        {
            return None;
        }
        let (mut pieces, mut room) = (vec![lead], length - lead.length);
        (choice.thickness, choice.candidates[0].1) = (lead.thickness, choice.candidates[0].1 - 1);
        while choice.refill(&mut shapes).is_some()
            && choice.fill(room, nodes)
            && pieces.len() <= MAX_PIECES
        {
            for &index in &choice.best {
                let (shape, left) = &mut choice.candidates[index];
                (room, *left) = (room - shape.length, *left - 1);
                pieces.push(*shape);
            }
        }
        written += pieces.len();
        strips.push(Strip { count: 1 + choice.take_copies(&pieces), pieces });
    }
    Some(strips)
}

/// A depth-first search for the pieces that waste least of a strip.
#[derive(Default)]
struct Choice {
    /// Thickest first, each with the pieces that are left.
    candidates: Vec<(Shape, u64)>,
    thickness: u64,
    chosen: Vec<usize>,
    best: Vec<usize>,
    least_waste: u64,
    nodes_left: usize,
}

impl Choice {
    /// Replaces the candidates that are used up by the last of `shapes`, and returns the first.
    fn refill(&mut self, shapes: &mut Vec<(Shape, u64)>) -> Option<&(Shape, u64)> {
        self.candidates.retain(|&(_, left)| left > 0);
        let wanted = shapes.len().saturating_sub(CANDIDATES - self.candidates.len());
        self.candidates.extend(shapes.drain(wanted..).rev());
        self.candidates.first()
    }

    /// Chooses the `best` pieces for `room`, and says whether any fits.
    fn fill(&mut self, room: u64, nodes: usize) -> bool {
        self.best.clear();
        (self.least_waste, self.nodes_left) = (self.thickness * room, nodes);
        self.extend(0, room, 0);
        !self.best.is_empty()
    }

    fn extend(&mut self, first: usize, room: u64, waste: u64) {
        if waste + self.thickness * room < self.least_waste {
            self.least_waste = waste + self.thickness * room;
            self.best.clone_from(&self.chosen);
        }
        for index in first..self.candidates.len() {
            let (Shape { thickness, length, .. }, left) = self.candidates[index];
            let above = self.thickness - thickness;
            // All that follows is thinner still.
            if waste + above * room >= self.least_waste || self.nodes_left == 0 {
                return;
            }
            if length <= room && left > 0 && self.chosen.len() < CANDIDATES {
                (self.nodes_left, self.candidates[index].1) = (self.nodes_left - 1, left - 1);
                self.chosen.push(index);
                self.extend(index, room - length, waste + above * length);
                self.chosen.pop();
                self.candidates[index].1 = left;
            }
        }
    }

    /// Takes the pieces of as many further strips like this one as there are.
    fn take_copies(&mut self, pieces: &[Shape]) -> u64 {
        let needs =
            |shape: &Shape| pieces.iter().filter(|piece| piece.item == shape.item).count() as u64;
        if self.candidates.iter().all(|(shape, _)| shape.item != pieces[0].item) {
            return 0;
        }
        let needed: Vec<u64> = self.candidates.iter().map(|(shape, _)| needs(shape)).collect();
        let copies = self
            .candidates
            .iter()
            .zip(&needed)
            .filter_map(|((_, left), &needed)| left.checked_div(needed));
        let is_whole = needed.iter().sum::<u64>() == pieces.len() as u64;
        let copies = copies.min().filter(|_| is_whole).unwrap_or(0);
        self.candidates
            .iter_mut()
            .zip(needed)
            .for_each(|((_, left), needed)| *left -= copies * needed);
        copies
    }
}
