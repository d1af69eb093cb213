//! How far each sheet's load is from its centre, and the search that brings it closer.

mod anneal;
mod moves;
mod score;
mod sheet;
mod slide;

pub use score::balance_scores;

use bp_core::internal::Pass;
use bp_core::{Balance, Control, Instance2d, Packing2d, SolveError, check_2d};

use anneal::Annealer;
use sheet::{Rules, Sheet};

/// The passes that are kept back, to hand over and check the result.
const HAND_OVER: f64 = 25.0;

/// Mirrors, slides and exchanges pieces to lower one of the [`balance_scores`].
///
/// The sheets stay the same in kind and number, equal sheets stay equal, and every rule of the
/// instance still holds. The score never rises. The search does a fixed amount of work, or less
/// if a deadline is near; it ignores the budget's iterations, which belong to the packing search.
///
/// A packing that does not pass [`check_2d`] is refused.
///
/// ```
/// use bp_2d::{balance_load, balance_scores, maximal_rectangles};
/// use bp_core::{Balance, Control, Instance2d, Item2d};
///
/// let crates = vec![Item2d::new(40, 60, 1).with_weight(90.0), Item2d::new(30, 20, 2)];
/// let instance = Instance2d::new(120, 80, crates)?;
/// let packing = maximal_rectangles(&instance)?;
/// let balanced = balance_load(&instance, &packing, Balance::Centre, &Control::default())?;
/// assert!(balance_scores(&instance, &packing).centre_offset > 30.0);
/// assert!(balance_scores(&instance, &balanced).centre_offset < 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn balance_load(
    instance: &Instance2d,
    packing: &Packing2d,
    balance: Balance,
    control: &Control,
) -> Result<Packing2d, SolveError> {
    let placements: usize = packing.patterns().iter().map(|sheet| sheet.placements.len()).sum();
    let budget = control.budget().shortened(Pass::Rectangles.time(
        HAND_OVER,
        placements as u64,
        control.budget(),
    ));
    check_2d(instance, packing)?;
    let rules = Rules::new(instance, balance);
    let sheets = packing.patterns().iter().map(|pattern| Sheet::new(instance, pattern, &rules));
    let sheets = Annealer::new(sheets.collect(), rules, control.seed()).run(&budget);

    let mut balanced = Packing2d::new();
    for (sheet, pattern) in sheets.into_iter().zip(packing.patterns()) {
        balanced.push(pattern.stock, pattern.count, sheet.placements());
    }
    packing.unplaced().iter().for_each(|&pieces| balanced.leave_out(pieces));
    if !budget.is_interrupted() {
        balanced.merge_equal_patterns();
    }
    Ok(balanced)
}
