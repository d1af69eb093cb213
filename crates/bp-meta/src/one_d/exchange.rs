//! Martello and Toth's dominance as a move: a bin trades some pieces for heavier free ones.

use bp_core::Budget;

use super::run::{Bin, Piece};

/// How many pieces leave the bin (1 to 3), and how many free pieces enter it (1 or 2).
pub(super) type Shape = (usize, usize);

/// A search looks at the clock after this many steps, since one bin may hold thousands of pieces.
const STEPS_PER_CHECK: usize = 1 << 16;

/// A trade that makes a bin fuller.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Exchange {
    pub(super) gain: u64,
    shape: Shape,
    /// Positions in the bin and among the free pieces, each in decreasing order.
    leaving: [usize; 3],
    entering: [usize; 2],
}

/// The pieces that are in no bin.
pub(super) struct FreePieces<'a> {
    /// In increasing order.
    pieces: Vec<Piece>,
    capacity: u64,
    budget: &'a Budget,
    steps: usize,
    interrupted: bool,
}

impl<'a> FreePieces<'a> {
    pub(super) fn new(mut pieces: Vec<Piece>, capacity: u64, budget: &'a Budget) -> Self {
        pieces.sort_unstable();
        Self { pieces, capacity, budget, steps: 0, interrupted: false }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The trade of this shape that fills `bin` most, the first of equals.
    pub(super) fn best_exchange(&mut self, bin: &Bin, shape: Shape) -> Option<Exchange> {
        let room = bin.room(self.capacity);
        if room == 0 || self.pieces.len() < shape.1 {
            return None;
        }
        let mut best = Exchange { shape, ..Exchange::default() };
        let mut trial = best;
        self.choose_leaving(&bin.pieces, 0, 0, room, &mut trial, &mut best);
        (best.gain > 0).then_some(best)
    }

    /// Tries every way to complete the `chosen` leaving pieces, of size `sum`, from `candidates`.
    fn choose_leaving(
        &mut self,
        candidates: &[Piece],
        chosen: usize,
        sum: u64,
        room: u64,
        trial: &mut Exchange,
        best: &mut Exchange,
    ) {
        let heaviest: u64 =
            self.pieces.iter().rev().take(trial.shape.1).map(|piece| piece.size).sum();
        for (position, piece) in candidates.iter().enumerate() {
            if best.gain == room || self.is_interrupted_after(1) {
                return;
            }
            let sum = sum + piece.size;
            if sum + best.gain >= heaviest {
                continue;
            }
            trial.leaving[chosen] = position;
            if chosen + 1 < trial.shape.0 {
                self.choose_leaving(&candidates[..position], chosen + 1, sum, room, trial, best);
                continue;
            }
            let (entering, weight) = self.heaviest_within(trial.shape.1, sum + room);
            if weight > sum + best.gain {
                *best = Exchange { gain: weight - sum, entering, ..*trial };
            }
        }
    }

    /// The one or two free pieces with the greatest sum up to `limit`, and that sum or 0.
    fn heaviest_within(&mut self, count: usize, limit: u64) -> ([usize; 2], u64) {
        let partner = if count == 2 { self.pieces[0].size } else { 0 };
        let end = self.pieces.partition_point(|piece| piece.size + partner <= limit);
        let Some(mut high) = end.checked_sub(1) else { return ([0; 2], 0) };
        if count == 1 {
            return ([high, 0], self.pieces[high].size);
        }
        self.steps += end;
        let (mut low, mut best) = (0, ([0; 2], 0));
        while low < high && best.1 < limit {
            let sum = self.pieces[low].size + self.pieces[high].size;
            if sum > limit {
                high -= 1;
                continue;
            }
            if sum > best.1 {
                best = ([high, low], sum);
            }
            low += 1;
        }
        best
    }

    fn is_interrupted_after(&mut self, steps: usize) -> bool {
        self.steps += steps;
        if self.steps >= STEPS_PER_CHECK {
            (self.steps, self.interrupted) = (0, self.budget.is_interrupted());
        }
        self.interrupted
    }

    pub(super) fn apply(&mut self, bin: &mut Bin, exchange: Exchange) {
        let Exchange { shape: (leave, enter), leaving, entering, .. } = exchange;
        entering[..enter].iter().for_each(|&position| bin.push(self.pieces.remove(position)));
        for &position in &leaving[..leave] {
            let piece = bin.take(position);
            self.pieces.insert(self.pieces.partition_point(|other| *other < piece), piece);
        }
        self.steps += self.pieces.len() / 16;
    }

    /// Whether some free piece fits `bin`.
    pub(super) fn can_top_up(&self, bin: &Bin) -> bool {
        self.pieces.first().is_some_and(|piece| piece.size <= bin.room(self.capacity))
    }

    /// Adds the largest piece that fits until none does. Bin after bin, this is first fit decreasing.
    pub(super) fn top_up(&mut self, bin: &mut Bin) {
        while self.can_top_up(bin) {
            let end = self.pieces.partition_point(|piece| piece.size <= bin.room(self.capacity));
            bin.push(self.pieces.remove(end - 1));
        }
    }

    /// Packs what is left into new bins, by first fit decreasing.
    pub(super) fn into_bins(mut self) -> impl Iterator<Item = Bin> {
        std::iter::from_fn(move || {
            let mut bin = Bin::default();
            self.top_up(&mut bin);
            (!bin.pieces.is_empty()).then_some(bin)
        })
    }
}
