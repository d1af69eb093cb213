//! The best packing and the best bound so far, shared by searches that work on one instance.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::bounds::cost_bound_1d;
use crate::{Control, Instance1d, Packing1d, Solution, StopFlag, lower_bound_1d};

/// The best packing and the best bound so far, shared by searches that work on one instance.
///
/// The objective is the number of bins with one stock size, and the cost with several. Before
/// either comes the total size of the pieces left out.
#[derive(Debug)]
pub struct Incumbent1d<'a> {
    instance: &'a Instance1d,
    control: Control,
    closed: StopFlag,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    packing: Packing1d,
    score: Score,
    bin_bound: u64,
    bound: u128,
}

/// Compared field by field; less is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    unplaced_size: u128,
    unplaced_pieces: u128,
    objective: u128,
    bins: u64,
}

impl Score {
    fn of(instance: &Instance1d, packing: &Packing1d) -> Self {
        let (mut unplaced_size, mut unplaced_pieces) = (0u128, 0u128);
        for pieces in packing.unplaced() {
            let size = instance.items().get(pieces.item).map_or(0, |item| item.size);
            unplaced_size =
                unplaced_size.saturating_add(u128::from(size) * u128::from(pieces.count));
            unplaced_pieces += u128::from(pieces.count);
        }
        let bins = packing.bin_count();
        let objective =
            if instance.stock().len() == 1 { bins.into() } else { packing.cost(instance) };
        Self { unplaced_size, unplaced_pieces, objective, bins }
    }
}

impl<'a> Incumbent1d<'a> {
    /// Starts from `packing` and the cheap bound. Improvements go to the listener of `control`.
    pub fn new(instance: &'a Instance1d, packing: Packing1d, control: &Control) -> Self {
        let bin_bound = lower_bound_1d(instance);
        let bound = if instance.stock().len() == 1 {
            bin_bound.into()
        } else {
            cost_bound_1d(instance, bin_bound)
        };
        let state = State { score: Score::of(instance, &packing), packing, bin_bound, bound };
        let incumbent = Self {
            instance,
            control: control.clone(),
            closed: StopFlag::new(),
            state: Mutex::new(state),
        };
        incumbent.announce(&incumbent.state());
        incumbent
    }

    /// The instance that the packings are for.
    pub fn instance(&self) -> &'a Instance1d {
        self.instance
    }

    /// Keeps `packing` if it is better, and says whether it was.
    pub fn offer(&self, packing: Packing1d) -> bool {
        let score = Score::of(self.instance, &packing);
        let mut state = self.state();
        let better = score < state.score;
        if better {
            (state.packing, state.score) = (packing, score);
            self.announce(&state);
        }
        better
    }

    /// Records a proof that no packing of all the pieces has an objective below `bound`.
    pub fn raise_bound(&self, bound: u128) {
        let mut state = self.state();
        if bound > state.bound {
            state.bound = bound;
            if self.instance.stock().len() == 1 {
                state.bin_bound = u64::try_from(bound).unwrap_or(u64::MAX);
            }
            self.announce(&state);
        }
    }

    /// The best bound on the objective.
    pub fn bound(&self) -> u128 {
        self.state().bound
    }

    /// The objective of the best packing, if it holds every piece.
    pub fn objective(&self) -> Option<u128> {
        let score = self.state().score;
        (score.unplaced_pieces == 0).then_some(score.objective)
    }

    /// A copy of the best packing.
    pub fn packing(&self) -> Packing1d {
        self.state().packing.clone()
    }

    /// The flag that is raised when the bound meets the packing. A search raises it itself when
    /// it knows that nothing is left to gain.
    pub fn closed(&self) -> &StopFlag {
        &self.closed
    }

    /// The best packing with its bounds.
    pub fn into_solution(self) -> Solution<Packing1d> {
        let State { packing, score, mut bin_bound, mut bound } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let complete = score.unplaced_pieces == 0;
        if !complete {
            // What was proved speaks of all the pieces; only the volume carries over to a part.
            let placed = self.instance.total_size().saturating_sub(score.unplaced_size);
            (bin_bound, bound) =
                (placed.div_ceil(self.instance.largest_capacity().into()) as u64, 0);
        }
        let mut solution = Solution::new(packing, bin_bound, complete && bound >= score.objective);
        solution.cost_bound = (complete && self.instance.stock().len() > 1).then_some(bound);
        solution
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, state: &State) {
        if state.score.unplaced_pieces == 0 && state.bound >= state.score.objective {
            self.closed.raise();
        }
        self.control.report(state.score.bins, state.bin_bound.min(state.score.bins));
    }
}
