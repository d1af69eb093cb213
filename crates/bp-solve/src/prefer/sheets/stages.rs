//! The fewest stages that a plan's sheets need: `auto` packs them anew under a limit.

use bp_core::internal::{AnyInstance, Pass, SubInstance, Supply};
use bp_core::{
    Control, Cuts, Instance2d, Packing, Packing2d, Pattern2d, Pieces, SolveError, StopFlag,
};

use super::{INTERLOCKED, Rules};
use crate::auto::without_values;
use crate::{Options, solve};

/// The iterations for each piece, and the most for any job.
const ITERATIONS_PER_PIECE: u64 = 2000;
const MAX_ITERATIONS: u64 = 200_000;
/// A plan with more pieces than this on its distinct sheets is not packed again.
const MAX_PLACEMENTS: usize = 20_000;
/// The passes over them that an attempt takes, even on a spent budget.
const SETUP: f64 = 80.0;
/// The limits on the stages to try, each with its share of the iterations and of the time left.
const ATTEMPTS: [(u32, f64); 5] = [(1, 0.1), (2, 0.75), (3, 0.3), (4, 0.15), (INTERLOCKED, 0.15)];

/// The pieces of `given` on no other sheets, within the least of `limits` for which a short search
/// finds a way. A limit of [`INTERLOCKED`] asks for guillotine cuts and no more.
pub(super) fn fewest(
    rules: &Rules,
    given: &[Pattern2d],
    limits: impl Fn(u32) -> bool,
    control: &Control,
) -> Result<Option<Vec<Pattern2d>>, SolveError> {
    let placements: usize = given.iter().map(|pattern| pattern.placements.len()).sum();
    if placements > MAX_PLACEMENTS {
        return Ok(None);
    }
    let part = pieces_and_sheets(rules, given)?;
    let iterations = ITERATIONS_PER_PIECE.saturating_mul(part.instance().piece_count());
    let budget = control.budget().shortened(Pass::Rectangles.time(
        SETUP,
        placements as u64,
        control.budget(),
    ));
    let budget = budget.capped(iterations.min(MAX_ITERATIONS));
    let sheets: u64 = given.iter().map(|pattern| pattern.count).sum();
    for (limit, share) in ATTEMPTS {
        let budget = budget.share(share);
        if !limits(limit) || budget.is_spent(0) || (limit == 1 && !rows_may_do(rules, given)) {
            continue;
        }
        let cuts = if limit == INTERLOCKED { Cuts::Guillotine } else { Cuts::Staged(limit) };
        let instance = without_values(part.instance())?.with_cuts(cuts)?;
        // Among equal sheets, the search ends when it has as few as `given` or proves that it cannot.
        let (flag, are_equal) = (StopFlag::new(), instance.stock().len() == 1);
        let control = control.clone().with_budget(budget.with_stop_flag(flag.clone()));
        let control = control.with_listener(move |progress| {
            if are_equal && (progress.bin_count <= sheets || progress.lower_bound > sheets) {
                flag.raise();
            }
        });
        if let Packing::TwoD(found) =
            solve(&instance.into(), &Options::default(), &control)?.packing
            && found.bin_count() <= sheets
            && found.unplaced().is_empty()
        {
            let mut lifted = Packing2d::new();
            part.lift(&found, &mut lifted);
            return Ok(Some(lifted.patterns().to_vec()));
        }
    }
    Ok(None)
}

/// The pieces of `given`. Its sheets are unlimited if they are all equal, and otherwise just those
/// that it uses, at no cost, so that any packing of all the pieces ends the search.
fn pieces_and_sheets(
    rules: &Rules,
    given: &[Pattern2d],
) -> Result<SubInstance<Instance2d>, SolveError> {
    let mut pieces: Vec<Pieces> =
        rules.instance.pieces().map(|all| Pieces::new(all.item, 0)).collect();
    let mut used = vec![0; rules.instance.stock().len()];
    for pattern in given {
        used[pattern.stock] += pattern.count;
        pattern.placements.iter().for_each(|piece| pieces[piece.item].count += pattern.count);
    }
    let are_equal = used.iter().filter(|&&count| count > 0).count() == 1;
    let supplies = rules.instance.supplies().zip(used).map(|(supply, count)| match count {
        1.. if are_equal => Supply { quantity: None, ..supply },
        _ => Supply { quantity: Some(count), cost: 0, ..supply },
    });
    Ok(SubInstance::with_stock(rules.instance, pieces, supplies)?)
}

/// Whether the sheets are long enough for all pieces to lie in one row on each.
fn rows_may_do(rules: &Rules, given: &[Pattern2d]) -> bool {
    let (mut needed, mut offered) = (0, 0);
    for pattern in given {
        let (sheet, count) = (&rules.instance.stock()[pattern.stock], u128::from(pattern.count));
        let lengths = pattern.placements.iter().map(|piece| piece.width.min(piece.height));
        needed += count * u128::from(lengths.sum::<u64>());
        offered += count * u128::from(sheet.width.max(sheet.height));
    }
    needed <= offered
}
