//! Bounds on the level that a number of bins can reach.

use bp_core::{Instance1d, Smooth};

/// All loads are multiples of this.
pub(super) fn unit(instance: &Instance1d) -> u64 {
    instance.items().iter().fold(0, |unit, item| num_integer::gcd(unit, item.size)).max(1)
}

/// No fullest bin is lighter (minimax), or no emptiest bin heavier. Sizes must decrease.
pub(super) fn level_bound(instance: &Instance1d, bins: u64, smooth: Smooth) -> u64 {
    let unit = u128::from(unit(instance));
    let bound = match smooth {
        Smooth::Maximin => heaviest_minimum(instance, bins) / unit * unit,
        _ => lightest_maximum(instance, bins).next_multiple_of(unit),
    };
    u64::try_from(bound).unwrap_or(u64::MAX)
}

fn lightest_maximum(instance: &Instance1d, bins: u64) -> u128 {
    let (mut bound, mut pieces) = (instance.total_size().div_ceil(bins.into()), 0);
    let items = instance.items();
    for (index, item) in items.iter().enumerate() {
        // Among the `rounds · bins + 1` largest pieces, some bin has `rounds + 1`.
        let before = pieces;
        pieces += item.count;
        let rounds = (pieces - 1) / bins;
        if rounds * bins < before {
            continue;
        }
        let own = (rounds * bins + 1 - before).min(rounds + 1);
        let (mut load, mut missing) = (u128::from(own) * u128::from(item.size), rounds + 1 - own);
        // Looking further back would take quadratic time, and the volume says as much by then.
        for larger in items[..index].iter().rev().take(32) {
            let taken = larger.count.min(missing);
            load += u128::from(taken) * u128::from(larger.size);
            missing -= taken;
        }
        bound = bound.max(load + u128::from(missing) * u128::from(item.size));
    }
    bound
}

/// Whichever bins hold the largest pieces, the others share only what is left.
fn heaviest_minimum(instance: &Instance1d, mut bins: u64) -> u128 {
    let mut volume = instance.total_size();
    let mut bound = volume / u128::from(bins);
    for item in instance.items() {
        let taken = item.count.min(bins - 1);
        bins -= taken;
        volume -= u128::from(taken) * u128::from(item.size);
        bound = bound.min(volume / u128::from(bins));
    }
    bound
}
