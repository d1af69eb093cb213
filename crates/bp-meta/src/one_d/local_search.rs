//! The 3-step and 4-step local searches (Gómez-Meneses and Randall, section 3.2).

use bp_core::{Budget, Control, Instance1d, Packing1d, Solution, SolveError};

use super::exchange::{FreePieces, Shape};
use super::run::{Bin, Run, require};

/// Falkenauer's three steps, then the paper's own.
const STEPS: [Shape; 4] = [(2, 2), (2, 1), (1, 1), (1, 2)];

/// The parameters of [`local_search`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalSearchParams {
    /// 3 for Falkenauer's search (FLS), or 4, the default, for the paper's (PLS).
    pub steps: usize,
}

impl Default for LocalSearchParams {
    fn default() -> Self {
        Self { steps: 4 }
    }
}

/// The local search of Gómez-Meneses and Randall, from best fit decreasing.
///
/// A round frees the pieces of the two emptiest bins. Every other bin trades two pieces for two
/// heavier free ones, two for one, one for one and, as the fourth step, one for two. The free pieces
/// then go where there is room. If the rest fits one bin, a bin is saved and another round follows.
///
/// One iteration of the budget is one round. More than 50,000 pieces are [`SolveError::TooLarge`].
pub fn local_search(
    instance: &Instance1d,
    params: &LocalSearchParams,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    params.validate()?;
    let mut run = Run::new(instance, 1, control)?;
    let mut bins = run.pack(bp_heuristics::best_fit_decreasing, &run.pieces)?;
    run.offer(bins.iter());
    let mut rounds = 0;
    while run.goes_on(rounds, u64::MAX) && params.round(&mut bins, run.capacity, run.budget) {
        run.offer(bins.iter());
        rounds += 1;
    }
    Ok(run.finish())
}

impl LocalSearchParams {
    pub(super) fn validate(self) -> Result<(), SolveError> {
        require("steps", self.steps, 3..=4)
    }

    /// One round on feasible bins. Says whether it saved a bin.
    pub(super) fn round(self, bins: &mut Vec<Bin>, capacity: u64, budget: &Budget) -> bool {
        let before = bins.len();
        let mut freed = Vec::new();
        for _ in 0..2 {
            let emptiest = (0..bins.len()).rev().min_by_key(|&bin| bins[bin].load);
            freed.extend(emptiest.into_iter().flat_map(|bin| bins.remove(bin).pieces));
        }
        let mut free = FreePieces::new(freed, capacity, budget);
        for bin in bins.iter_mut() {
            for &shape in &STEPS[..self.steps] {
                if let Some(exchange) = free.best_exchange(bin, shape) {
                    free.apply(bin, exchange);
                }
            }
        }
        bins.iter_mut().for_each(|bin| free.top_up(bin));
        bins.extend(free.into_bins());
        bins.len() < before
    }
}
