//! Free layouts as sequence pairs (Murata, Fujiyoshi, Nakatake and Kajitani, 1996).
//!
//! The pieces stand in two orders. One that precedes another in both lies to its left; one that
//! precedes it in the first alone lies below it. A new piece can take any position in each order,
//! and four tables of longest paths give the space at all these positions at once.

use std::marker::PhantomData;

use super::spaces::{Lengths, Spaces};
use super::{Frame, Hole, Layout, Piece, Random, Size};

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    pub size: Size,
    item: u32,
    /// The position in the second order.
    pub rank: u16,
}

/// The entries stand in the first order. `V` must hold the sides of the sheet.
#[derive(Debug, Default)]
pub(in crate::sheets) struct SequencePair<V> {
    entries: Vec<Entry>,
    length: PhantomData<V>,
}

/// Orders pieces so that `a` comes before `b` unless `b` lies left of `a` or `may_lead` it.
fn order(pieces: &[Piece], may_lead: impl Fn(&Piece, &Piece) -> bool) -> Option<Vec<usize>> {
    let blocks = |a: usize, b: usize| {
        a != b && pieces[b].end(0) > pieces[a].at[0] && !may_lead(&pieces[b], &pieces[a])
    };
    let all = 0..pieces.len();
    let mut blockers: Vec<usize> =
        all.clone().map(|b| all.clone().filter(|&a| blocks(a, b)).count()).collect();
    let next = |_| {
        let first = blockers.iter().position(|&count| count == 0)?;
        blockers[first] = usize::MAX;
        all.clone().filter(|&b| blocks(first, b)).for_each(|b| blockers[b] -= 1);
        Some(first)
    };
    (0..pieces.len()).map(next).collect()
}

impl<V: Lengths> Layout for SequencePair<V> {
    type Scratch = Spaces<V>;

    fn of(pieces: &[Piece], _: Option<usize>) -> Option<Self> {
        let first = order(pieces, |a, b| a.end(1) <= b.at[1])?;
        let second = order(pieces, |a, b| b.end(1) <= a.at[1])?;
        let mut ranks = vec![0; pieces.len()];
        second.iter().zip(0..).for_each(|(&piece, rank)| ranks[piece] = rank);
        let entry =
            |at: usize| Entry { size: pieces[at].size, item: pieces[at].item, rank: ranks[at] };
        Some(Self { entries: first.into_iter().map(entry).collect(), length: PhantomData })
    }

    fn copy_from(&mut self, other: &Self) {
        self.entries.clone_from(&other.entries);
    }

    fn find_holes(&self, frame: &Frame, spaces: &mut Spaces<V>, holes: &mut Vec<Hole>) -> u64 {
        spaces.find_holes(&self.entries, frame, holes)
    }

    fn insert(&mut self, hole: Hole, item: u32, size: Size) {
        let [position, rank] = hole.place;
        self.entries.iter_mut().for_each(|entry| entry.rank += u16::from(entry.rank >= rank));
        self.entries.insert(position.into(), Entry { size, item, rank });
    }

    fn remove_some(&mut self, random: &mut Random, removed: &mut impl FnMut(u32)) {
        let gone = self.entries.remove(random.below(self.entries.len()));
        self.entries.iter_mut().for_each(|entry| entry.rank -= u16::from(entry.rank > gone.rank));
        removed(gone.item);
    }

    fn clear(&mut self, removed: &mut impl FnMut(u32)) {
        self.entries.drain(..).for_each(|entry| removed(entry.item));
    }

    fn extent(&self) -> Size {
        let ends =
            |extent: Size, piece: &Piece| [0, 1].map(|axis| extent[axis].max(piece.end(axis)));
        self.pieces().iter().fold([0; 2], ends)
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::with_capacity(self.entries.len());
        for entry in &self.entries {
            let mut at = [0; 2];
            for (earlier, piece) in self.entries.iter().zip(&pieces) {
                let axis = usize::from(earlier.rank > entry.rank);
                at[axis] = at[axis].max(piece.end(axis));
            }
            pieces.push(Piece { item: entry.item, at, size: entry.size });
        }
        pieces
    }
}
