//! A list of pieces with two heuristics, and the operators on it (Beyaz, 3.3.8 to 3.3.11).

use std::fmt;
use std::str::FromStr;

use bp_2d::{Heuristic, Layout, Piece, Placer};
use rand::Rng;

use super::tabu::Tabu;

/// How a chromosome mutates. A piece that may not turn is never turned.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Mutation {
    /// Two pieces change places. Written `swap`.
    Swap,
    /// One piece turns. Written `rotate`.
    Rotate,
    /// Two pieces change places and turn; without rotation, a plain swap. Written `swap-rotate`.
    #[default]
    SwapRotate,
}

impl fmt::Display for Mutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Swap => "swap",
            Self::Rotate => "rotate",
            Self::SwapRotate => "swap-rotate",
        })
    }
}

impl FromStr for Mutation {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        [Self::Swap, Self::Rotate, Self::SwapRotate]
            .into_iter()
            .find(|mutation| mutation.to_string() == text)
            .ok_or("the choices are swap, rotate and swap-rotate")
    }
}

/// What packs one half of a chromosome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Packer {
    Heuristic(Heuristic),
    Tabu,
}

impl Packer {
    /// The heuristics that every form of the searches draws from.
    pub(super) const ORIENTED: [Self; 4] = [
        Self::Heuristic(Heuristic::Fnf),
        Self::Heuristic(Heuristic::Fff),
        Self::Heuristic(Heuristic::Bfdh),
        Self::Heuristic(Heuristic::Lgfof),
    ];
}

#[derive(Debug, Clone)]
pub(super) struct Chromosome {
    pub(super) pieces: Vec<Piece>,
    pub(super) packers: [Packer; 2],
}

impl Chromosome {
    pub(super) fn mutate(&mut self, mutation: Mutation, rng: &mut impl Rng) {
        if self.pieces.is_empty() {
            return;
        }
        let [a, b] = [(); 2].map(|()| rng.random_range(0..self.pieces.len() as u32) as usize);
        let (first, second) = (self.pieces[a], self.pieces[b]);
        (self.pieces[b], self.pieces[a]) = match mutation {
            Mutation::Swap => (first, second),
            Mutation::Rotate => (second, first.turned()),
            Mutation::SwapRotate => (first.turned(), second.turned()),
        };
    }

    /// The first half and the first heuristic of this parent, then the missing pieces in the
    /// order and orientation that they have in `other`, with its second heuristic.
    pub(super) fn cross(&self, other: &Self) -> Self {
        // An instance has no more items than pieces.
        let mut inherited = vec![0u32; self.pieces.len()];
        let mut pieces = Vec::with_capacity(self.pieces.len());
        for &piece in &self.pieces[..self.pieces.len() / 2] {
            inherited[piece.item()] += 1;
            pieces.push(piece);
        }
        for &piece in &other.pieces {
            match &mut inherited[piece.item()] {
                0 => pieces.push(piece),
                count => *count -= 1,
            }
        }
        Self { pieces, packers: [self.packers[0], other.packers[1]] }
    }

    /// One heuristic packs the whole list; two different ones each pack a half into bins of
    /// their own.
    pub(super) fn decode(&self, placer: &mut Placer, tabu: &Tabu) -> Layout {
        let split = self.pieces.len() / if self.packers[0] == self.packers[1] { 1 } else { 2 };
        let (first, second) = self.pieces.split_at(split);
        let mut layout = Layout::default();
        for (packer, pieces) in self.packers.into_iter().zip([first, second]) {
            match packer {
                Packer::Heuristic(heuristic) => placer.place(heuristic, pieces, &mut layout),
                Packer::Tabu => layout.append(&tabu.run(placer, pieces, 0, |_| {})),
            }
        }
        layout
    }
}
