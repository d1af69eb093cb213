//! The search for rectangles behind `auto`.

mod annealing;
mod arrangement;
mod goal;
mod greedy;
mod layout;
mod limits;
mod offcut;
mod pricing;
mod problem;
mod ruin;
mod scheduler;
mod search;
mod subproblem;
mod trajectory;
mod window;
mod without_waste;

pub use annealing::ValueAnnealing;
pub use search::SheetSearch;

use bp_core::internal::AnyInstance;
use bp_core::{Control, Instance2d, Objective, Packing2d, Solution, SolveError};

/// Where cost is the objective, the share of the budget that is left to fewer sheets at equal cost.
const TIE_SHARE: f64 = 0.05;

/// Searches for the cheapest packing of rectangles, under all the rules of an instance.
///
/// It starts from greedy packings that treat equal pieces as blocks. It ends at the cheap lower
/// bound, with the budget, or when it has gained nothing for much longer than the job needs. Where
/// pieces stay out, it places as much area as it can. Items of equal shape are not merged, so it
/// works best if the caller has done that. One iteration is a fixed amount of work, about 3 µs.
///
/// ```
/// use bp_core::{Budget, Control, Instance2d, Item2d};
///
/// let instance = Instance2d::new(57, 60, vec![Item2d::new(12, 9, 31).with_rotation(true)])?;
/// let control = Control::new(Budget::unlimited().with_iterations(100_000));
/// let solution = bp_meta::ruin_and_recreate(&instance, &control)?;
/// assert_eq!((solution.packing.bin_count(), solution.optimal), (1, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn ruin_and_recreate(
    instance: &Instance2d,
    control: &Control,
) -> Result<Solution<Packing2d>, SolveError> {
    if let Some(item) = instance.first_oversize() {
        return Err(SolveError::Oversize(item));
    }
    let (mut search, budget) = (SheetSearch::new(instance, control)?, control.budget());
    let bounds = search.quick_bounds();
    let ties = if instance.objective() == Objective::Cost { TIE_SHARE } else { 0.0 };
    search.improve(bounds, &budget.share(1.0 - ties));
    search.break_ties(bounds, budget)?;
    search.finish(bounds, budget)
}
