//! The local search under a stock list: the bins of one kind are a job with equal bins.

use bp_core::internal::Incumbent1d;
use bp_core::{Control, Item1d, Packing1d, Pieces, SolveError, Stock1d};

use super::restocked;

/// Tries to do without some bins of the kind on which the incumbent wastes the most money.
/// Returns whether another try could gain anything.
pub(super) fn save_bins(
    incumbent: &Incumbent1d<'_>,
    control: &Control,
) -> Result<bool, SolveError> {
    let (instance, packing) = (incumbent.instance(), incumbent.packing());
    let mut free = vec![0u128; instance.stock().len()];
    for pattern in packing.patterns() {
        let room = instance.stock()[pattern.stock].capacity - pattern.load(instance);
        free[pattern.stock] += u128::from(room) * u128::from(pattern.count);
    }
    let saving = |kind: &usize| {
        let stock = instance.stock()[*kind];
        (free[*kind] / u128::from(stock.capacity)).saturating_mul(stock.cost.into())
    };
    let Some(kind) = (0..free.len()).max_by_key(saving).filter(|kind| saving(kind) > 0) else {
        return Ok(false);
    };

    let (mut whole, mut counts) = (Packing1d::new(), vec![0; instance.items().len()]);
    for pattern in packing.patterns() {
        if pattern.stock == kind {
            pattern
                .contents()
                .for_each(|pieces| counts[pieces.item] += pieces.count * pattern.count);
        } else {
            whole.push(pattern.stock, pattern.count, pattern.contents());
        }
    }
    packing.unplaced().iter().for_each(|&pieces| whole.leave_out(pieces));
    let held: Vec<usize> = (0..counts.len()).filter(|&item| counts[item] > 0).collect();
    let items = held.iter().map(|&item| Item1d::new(instance.items()[item].size, counts[item]));
    let part = restocked(instance, Stock1d::new(instance.stock()[kind].capacity), items.collect())?;
    let mut start = Packing1d::new();
    for pattern in packing.patterns().filter(|pattern| pattern.stock == kind) {
        let in_part = |pieces: Pieces| {
            Pieces::new(held.partition_point(|&item| item < pieces.item), pieces.count)
        };
        start.push(0, pattern.count, pattern.contents().map(in_part));
    }

    let part_bins = start.bin_count();
    let fewer = Incumbent1d::new(&part, start, control);
    bp_meta::internal::take_out_bins(&fewer, control)?;
    for pattern in fewer.packing().patterns() {
        whole.push(
            kind,
            pattern.count,
            pattern.contents().map(|pieces| Pieces::new(held[pieces.item], pieces.count)),
        );
    }
    let exhausted = fewer.closed().is_raised() || part_bins < 3;
    Ok(incumbent.offer(whole) || !exhausted)
}
