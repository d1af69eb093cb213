//! Free layouts as sequence pairs (Murata, Fujiyoshi, Nakatake and Kajitani, 1996).
//!
//! The pieces stand in two orders. One that precedes another in both lies to its left; one that
//! precedes it in the first alone lies below it. A new piece can take any position in each order,
//! and four tables of longest paths give the space at all these positions at once.

use super::{Dice, Frame, Hole, Layout, Piece, Size};

#[derive(Debug, Clone, Copy)]
struct Entry {
    size: Size,
    kind: u32,
    /// The position in the second order.
    rank: u16,
}

/// The entries stand in the first order.
#[derive(Debug, Default)]
pub(in crate::sheets) struct SequencePair(Vec<Entry>);

/// Positions in the second order are handled this many at a time, which compiles to vector code.
const LANES: usize = 4;
type Lanes = [i32; LANES];

/// For each position in the first order, a row over the positions in the second.
#[derive(Debug, Default)]
pub(in crate::sheets) struct Tables {
    /// The width and the height that are free at each position.
    space: Vec<[Lanes; 2]>,
    /// The longest chains, along x and y, among the entries passed so far.
    chains: Vec<[Lanes; 2]>,
}

/// Extends the chains by `entry`: those along `rising` at the positions after its rank, and
/// those along the other axis at the positions up to it.
#[inline(always)]
fn pass(chains: &mut [[Lanes; 2]], entry: &Entry, rising: usize) {
    let rank = usize::from(entry.rank);
    let end = |axis: usize| chains[rank / LANES][axis][rank % LANES] + entry.size[axis] as i32;
    let (after, up_to) = (end(rising), end(rising ^ 1));
    let mut positions: Lanes = std::array::from_fn(|lane| lane as i32);
    for chain in chains {
        for (lane, position) in positions.iter_mut().enumerate() {
            let is_after = -i32::from(*position > rank as i32);
            chain[rising][lane] = chain[rising][lane].max(after & is_after);
            chain[rising ^ 1][lane] = chain[rising ^ 1][lane].max(up_to & !is_after);
            *position += LANES as i32;
        }
    }
}

impl SequencePair {
    /// Takes the chains on one side of each position off its space.
    #[inline(always)]
    fn sweep<'a>(
        steps: impl Iterator<Item = (&'a Entry, &'a mut [[Lanes; 2]])>,
        chains: &mut [[Lanes; 2]],
        rising: usize,
    ) {
        chains.fill([[0; LANES]; 2]);
        for (entry, row) in steps {
            pass(chains, entry, rising);
            for (space, chain) in row.iter_mut().zip(&*chains) {
                for (space, chain) in space.as_flattened_mut().iter_mut().zip(chain.as_flattened())
                {
                    *space -= chain;
                }
            }
        }
    }
}

/// Orders pieces so that `a` comes before `b` wherever `b` can neither lie left of `a` nor on
/// the side of it that `rules_out` names.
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

impl Layout for SequencePair {
    type Scratch = Tables;

    fn of(pieces: &[Piece]) -> Option<Self> {
        let first = order(pieces, |a, b| a.end(1) <= b.at[1])?;
        let second = order(pieces, |a, b| b.end(1) <= a.at[1])?;
        let mut ranks = vec![0; pieces.len()];
        second.iter().zip(0..).for_each(|(&piece, rank)| ranks[piece] = rank);
        let entry =
            |at: usize| Entry { size: pieces[at].size, kind: pieces[at].kind, rank: ranks[at] };
        Some(Self(first.into_iter().map(entry).collect()))
    }

    fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    fn find_holes(&self, frame: &Frame, tables: &mut Tables, holes: &mut Vec<Hole>) -> u64 {
        let last = self.0.len();
        let width = last / LANES + 1;
        let Tables { space, chains } = tables;
        space.clear();
        space.resize(width * (last + 1), frame.room.map(|side| [side as i32; LANES]));
        chains.resize(width, [[0; LANES]; 2]);
        Self::sweep(self.0.iter().zip(space[width..].chunks_exact_mut(width)), chains, 0);
        let rows = space[..width * last].rchunks_exact_mut(width);
        Self::sweep(self.0.iter().rev().zip(rows), chains, 1);

        let least = frame.least.map(|side| side as i32);
        for (position, row) in space.chunks_exact(width).enumerate() {
            for (block, [widths, heights]) in row.iter().enumerate() {
                let usable = |lane: usize| (widths[lane] >= least[0]) & (heights[lane] >= least[1]);
                let mut lanes =
                    (0..LANES).fold(0u32, |set, lane| set | u32::from(usable(lane)) << lane);
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize % LANES;
                    lanes &= lanes - 1;
                    let place = [position as u16, (block * LANES + lane).min(last) as u16];
                    keep_maximal(
                        holes,
                        Hole { size: [widths[lane] as u32, heights[lane] as u32], place },
                    );
                }
            }
        }
        4 * space.len() as u64
    }

    fn insert(&mut self, hole: Hole, kind: u32, size: Size) {
        let [position, rank] = hole.place;
        self.0.iter_mut().for_each(|entry| entry.rank += u16::from(entry.rank >= rank));
        self.0.insert(position.into(), Entry { size, kind, rank });
    }

    fn remove_some(&mut self, dice: &mut Dice, removed: &mut impl FnMut(u32)) {
        let gone = self.0.remove(dice.below(self.0.len()));
        self.0.iter_mut().for_each(|entry| entry.rank -= u16::from(entry.rank > gone.rank));
        removed(gone.kind);
    }

    fn clear(&mut self, removed: &mut impl FnMut(u32)) {
        self.0.drain(..).for_each(|entry| removed(entry.kind));
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut chains = vec![[[0; LANES]; 2]; self.0.len() / LANES + 1];
        let place = |entry: &Entry| {
            let rank = usize::from(entry.rank);
            let at = chains[rank / LANES].map(|chain| chain[rank % LANES] as u32);
            pass(&mut chains, entry, 0);
            Piece { kind: entry.kind, at, size: entry.size }
        };
        self.0.iter().map(place).collect()
    }
}

/// Adds `hole` unless another contains it, and drops those that it contains.
fn keep_maximal(holes: &mut Vec<Hole>, hole: Hole) {
    if !holes.iter().rev().any(|other| super::fits(hole.size, other.size)) {
        holes.retain(|other| !super::fits(other.size, hole.size));
        holes.push(hole);
    }
}
