//! Bounds for sizes: volume, Martello and Toth's L2, and dual feasible functions.

use crate::{Instance1d, Item1d, SizeClasses};

/// The largest parameter tried for Fekete and Schepers's function.
const MAX_STEPS: u64 = 20;

/// The total size divided by the largest capacity, rounded up.
pub fn volume_bound(instance: &Instance1d) -> u64 {
    let bins = instance.total_size().div_ceil(instance.largest_capacity().into());
    (bins.min(instance.piece_count().into()) as u64).max(instance.piece_count().min(1))
}

/// No packing of all the pieces that fit has fewer bins.
///
/// This is the best of Martello and Toth's L2 and of Fekete and Schepers's dual feasible functions,
/// taken at the largest capacity. It costs a sort and a few passes over the distinct sizes.
pub fn lower_bound_1d(instance: &Instance1d) -> u64 {
    let capacity = instance.largest_capacity();
    let classes = SizeClasses::new(instance);
    let items = &classes.items()[classes.items().partition_point(|item| item.size > capacity)..];
    let pieces: u64 = items.iter().map(|item| item.count).sum();
    let by_count = pieces.div_ceil(instance.max_items().unwrap_or(u64::MAX));
    let by_volume = with_threshold(items, capacity, capacity, |size| size);
    // Millions of distinct sizes leave nothing for the stepped functions to round.
    let steps = if items.len() > 200_000 { 2 } else { MAX_STEPS };
    let by_steps = (1..=steps).filter_map(|k| {
        let scaled_capacity = capacity.checked_mul(k + 1)?;
        Some(with_threshold(items, capacity, k * (k + 1), |size| {
            // u^(k), scaled by k(k + 1): whole parts of 1/(k + 1) grow to 1/k unless exact.
            let scaled = (size * (k + 1)).min(scaled_capacity);
            let parts = scaled / capacity;
            if scaled.is_multiple_of(capacity) { parts * k } else { parts * (k + 1) }
        }))
    });
    by_steps.fold(by_count.max(by_volume), u64::max)
}

/// The best bound from a dual feasible function `value`, with `value(capacity) == full`, after
/// any threshold: sizes below it vanish, and sizes that leave less than it fill their bin.
/// With the identity this is L2. `items` are in decreasing order.
fn with_threshold(items: &[Item1d], capacity: u64, full: u64, value: impl Fn(u64) -> u64) -> u64 {
    let worth = |item: &Item1d| u128::from(value(item.size)) * u128::from(item.count);
    let mut total: u128 = items.iter().map(worth).sum();
    let mut best = total;
    let mut large = items.iter().peekable();
    let small = items.iter().rev().take_while(|item| 2 * item.size <= capacity);
    for threshold in small {
        while let Some(item) = large.next_if(|item| item.size > capacity - threshold.size) {
            total += u128::from(full) * u128::from(item.count) - worth(item);
        }
        best = best.max(total);
        total -= worth(threshold);
    }
    let over_half =
        items.iter().take_while(|item| 2 * item.size > capacity).map(|item| item.count).sum();
    (best.div_ceil(full.into()) as u64).max(over_half)
}
