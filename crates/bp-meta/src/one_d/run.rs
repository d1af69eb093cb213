//! What the papers' searches share: single pieces, bins of them, the best packing and the budget.

use std::fmt::Display;
use std::ops::RangeInclusive;

use bp_core::internal::Incumbent1d;
use bp_core::{Budget, Control, Instance1d, Packing1d, Solution, SolveError};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// These searches move one piece at a time. With more, a single step could overrun a time limit.
const MAX_PIECES: u64 = 50_000;

/// The most pieces in all members of a population together, which keeps it under a gigabyte.
const MAX_HELD: u64 = 4_000_000;

/// Pieces are ordered by size.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece {
    pub(super) size: u64,
    /// Its position among all pieces.
    pub(super) id: u32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Bin {
    pub(super) pieces: Vec<Piece>,
    /// Wide, because HEO overloads bins.
    pub(super) load: u128,
}

impl Bin {
    pub(super) fn push(&mut self, piece: Piece) {
        self.load += u128::from(piece.size);
        self.pieces.push(piece);
    }

    pub(super) fn take(&mut self, position: usize) -> Piece {
        self.load -= u128::from(self.pieces[position].size);
        self.pieces.swap_remove(position)
    }

    /// The free space; 0 in an overloaded bin.
    pub(super) fn room(&self, capacity: u64) -> u64 {
        u128::from(capacity).saturating_sub(self.load) as u64
    }
}

impl FromIterator<Piece> for Bin {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        let pieces: Vec<Piece> = pieces.into_iter().collect();
        Self { load: pieces.iter().map(|piece| u128::from(piece.size)).sum(), pieces }
    }
}

/// A constructive heuristic.
pub(super) type Rule = fn(&Instance1d) -> Result<Packing1d, SolveError>;

/// One run of a search on one instance.
pub(super) struct Run<'a> {
    pub(super) capacity: u64,
    /// In the order given.
    pub(super) pieces: Vec<Piece>,
    pub(super) rng: Pcg64Mcg,
    pub(super) budget: &'a Budget,
    instance: &'a Instance1d,
    control: &'a Control,
    item_of: Vec<usize>,
    best: Option<Incumbent1d<'a>>,
    fewest_bins: usize,
}

impl<'a> Run<'a> {
    /// A run that will hold `copies` packings at a time.
    pub(super) fn new(
        instance: &'a Instance1d,
        copies: u64,
        control: &'a Control,
    ) -> Result<Self, SolveError> {
        let capacity = instance.classic_capacity()?;
        let item_of = instance.piece_items(MAX_PIECES.min(MAX_HELD / copies))?;
        let sizes = item_of.iter().map(|&item| instance.items()[item].size);
        Ok(Self {
            capacity,
            pieces: sizes.zip(0..).map(|(size, id)| Piece { size, id }).collect(),
            rng: Pcg64Mcg::seed_from_u64(control.seed()),
            budget: control.budget(),
            instance,
            control,
            item_of,
            best: None,
            fewest_bins: usize::MAX,
        })
    }

    /// A random number below `bound`, the same on every platform.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound as u32) as usize
    }

    /// The bins that `rule` makes of `order`.
    pub(super) fn pack(&self, rule: Rule, order: &[Piece]) -> Result<Vec<Bin>, SolveError> {
        let packing =
            rule(&Instance1d::from_sizes(self.capacity, order.iter().map(|piece| piece.size))?)?;
        let bins =
            packing.patterns().map(|bin| bin.contents().map(|one| order[one.item]).collect());
        Ok(bins.collect())
    }

    /// First fit on the pieces in random order.
    pub(super) fn random_first_fit(&mut self) -> Result<Vec<Bin>, SolveError> {
        let mut order = self.pieces.clone();
        order.shuffle(&mut self.rng);
        self.pack(bp_heuristics::first_fit, &order)
    }

    /// Falkenauer's fitness (El Karmi, equation 3.3): the mean of the bins' fills to a power.
    pub(super) fn fitness(&self, loads: impl ExactSizeIterator<Item = u64>, exponent: f64) -> f64 {
        let bins = loads.len().max(1) as f64;
        let fills = loads.map(|load| load as f64 / self.capacity as f64);
        let power =
            |fill: f64| if exponent == 2.0 { fill * fill } else { libm::pow(fill, exponent) };
        fills.map(power).sum::<f64>() / bins
    }

    /// Keeps these bins, which must hold every piece, if they are the fewest so far.
    pub(super) fn offer<'b>(&mut self, bins: impl Iterator<Item = &'b Bin> + Clone) {
        let count = bins.clone().count();
        if count >= self.fewest_bins {
            return;
        }
        self.fewest_bins = count;
        let item_of = |piece: &Piece| self.item_of[piece.id as usize];
        let packing = Packing1d::from_bins(bins.map(|bin| bin.pieces.iter().map(item_of)));
        match &self.best {
            Some(best) => drop(best.offer(packing)),
            None => self.best = Some(Incumbent1d::new(self.instance, packing, self.control)),
        }
    }

    /// The bins of the best packing so far.
    pub(super) fn fewest_bins(&self) -> usize {
        self.fewest_bins
    }

    /// Whether there is a packing, and it meets the lower bound or time is up.
    pub(super) fn is_over(&self) -> bool {
        self.best
            .as_ref()
            .is_some_and(|best| best.closed().is_raised() || self.budget.is_interrupted())
    }

    /// Whether to go on after `done` of the `planned` iterations.
    pub(super) fn goes_on(&self, done: u64, planned: u64) -> bool {
        done < planned.min(self.budget.iterations().unwrap_or(u64::MAX)) && !self.is_over()
    }

    pub(super) fn finish(self) -> Solution<Packing1d> {
        self.best.expect("every search offers its first packing").into_solution()
    }
}

/// Refuses a parameter outside its range, or not a number.
pub(super) fn require<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), SolveError> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(SolveError::parameter(name, format!("must be from {} to {}", range.start(), range.end())))
}

/// The largest population of any of the searches.
pub(super) const MAX_POPULATION: u64 = 100_000;
